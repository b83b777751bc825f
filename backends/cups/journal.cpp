#include "backends/cups/journal.h"

#include "backends/device_uri.h"
#include "backends/privileges.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/handle.h"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace burin {
namespace {

constexpr size_t longest_entry = 512;

std::string file_name(std::string_view kind, std::string_view key) {
    constexpr size_t longest_key = 230;
    std::string name = percent_encoded(key);
    std::erase(name, '/');
    return fmt::format("{}-{}", kind, name.substr(name.size() - std::min(name.size(), longest_key)));
}

/// Padded to one size, so that a new text replaces an old one in a single write.
bool put(const Descriptor& file, std::string_view text) {
    const std::string entry = fmt::format("{:{}}", text.substr(0, longest_entry), longest_entry);
    return file && pwrite(file.get(), entry.data(), entry.size(), 0) == static_cast<ssize_t>(entry.size());
}

[[noreturn]] void fail() {
    const std::string cause = describe_errno(errno);
    throw Error("system"_code,
                "Cannot keep the record that stops a job from being sent twice, in {}/burin: {}. Check that folder "
                "and the disk's free space.",
                printable(environment("CUPS_CACHEDIR")), cause);
}

} // namespace

Journal::Journal() {
    const std::string cache = environment("CUPS_CACHEDIR");
    if (cache.empty())
        return;
    const std::string path = cache + "/burin";
    mkdir(path.c_str(), S_IRWXU);
    folder_ = Descriptor(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    const Credentials account = printing_credentials();
    if (!folder_ || (geteuid() == 0 && fchown(folder_.get(), account.user, account.group) != 0))
        fail();
}

std::optional<std::string> Journal::read(std::string_view kind, std::string_view key) const {
    if (!folder_)
        return std::nullopt;
    const Descriptor file(openat(folder_.get(), file_name(kind, key).c_str(), O_RDONLY | O_CLOEXEC));
    if (!file && errno == ENOENT)
        return std::nullopt;
    std::array<char, longest_entry> text{};
    const ssize_t size = ::read(file.get(), text.data(), text.size());
    if (size < 0)
        fail();
    return std::string(trimmed({text.data(), static_cast<size_t>(size)}));
}

void Journal::write(std::string_view kind, std::string_view key, std::string_view text) const {
    if (!folder_)
        return;
    const Descriptor file(
        openat(folder_.get(), file_name(kind, key).c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR));
    if (!put(file, text) || fsync(file.get()) != 0 || fsync(folder_.get()) != 0)
        fail();
}

void Journal::update(std::string_view kind, std::string_view key, std::string_view text) const {
    put(Descriptor(openat(folder_.get(), file_name(kind, key).c_str(), O_WRONLY | O_CLOEXEC)), text);
}

bool Journal::remove(std::string_view kind, std::string_view key) const {
    return unlinkat(folder_.get(), file_name(kind, key).c_str(), 0) == 0;
}

void Journal::prune() const {
    constexpr time_t year = time_t{365} * 24 * 3600;
    constexpr size_t always_kept = 5000;
    std::vector<std::pair<time_t, std::string>> old;
    const Handle<DIR, closedir> listing(fdopendir(openat(folder_.get(), ".", O_RDONLY | O_CLOEXEC)));
    for (const dirent* entry = nullptr; listing && (entry = readdir(listing.get())) != nullptr;) {
        struct stat status{};
        if (fstatat(folder_.get(), &entry->d_name[0], &status, 0) == 0 && status.st_mtime < time(nullptr) - year)
            old.emplace_back(status.st_mtime, &entry->d_name[0]);
    }
    std::ranges::sort(old);
    for (size_t i = 0; i + always_kept < old.size(); ++i)
        unlinkat(folder_.get(), old[i].second.c_str(), 0);
}

} // namespace burin
