#include "backends/state_folder.h"

#include "backends/device_uri.h"
#include "common/error.h"
#include "common/text.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

namespace burin {

StateFolder::StateFolder() : path_(environment("BURIN_STATE")) {
    if (std::error_code absent; path_.empty())
        path_ = std::filesystem::is_directory("/var/lib/burin", absent) ? "/var/lib/burin" : "/var/tmp/burin";
    const bool made = mkdir(path_.c_str(), ACCESSPERMS) == 0;
    folder_ = Descriptor(open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    if (!folder_ || (made && fchmod(folder_.get(), ACCESSPERMS) != 0))
        fail();
}

void StateFolder::fail() const {
    const std::string cause = describe_errno(errno);
    throw Error(
        "system"_code,
        "Cannot keep the record of the machine in {}: {}. That folder needs mode 0777, and the disk needs room.",
        in_quotes(path_), cause);
}

std::optional<std::string> StateFolder::read(const std::string& name) const {
    constexpr size_t largest = 16384;
    const Descriptor file(openat(folder_.get(), name.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
    if (!file && errno == ENOENT)
        return std::nullopt;
    std::string text(largest, 0);
    text.resize(static_cast<size_t>(std::max<ssize_t>(0, ::read(file.get(), text.data(), text.size()))));
    return text;
}

void StateFolder::write(const std::string& name, std::string_view text) const {
    const std::string draft = fmt::format("draft-{}", gettid());
    remove(draft);
    const Descriptor file(
        openat(folder_.get(), draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR));
    if (!file || fchmod(file.get(), S_IRUSR | S_IWUSR | S_IRGRP | S_IROTH) != 0 ||
        ::write(file.get(), text.data(), text.size()) != std::ssize(text) || fsync(file.get()) != 0 ||
        renameat(folder_.get(), draft.c_str(), folder_.get(), name.c_str()) != 0 || fsync(folder_.get()) != 0)
        fail();
}

void StateFolder::remove(const std::string& name) const {
    unlinkat(folder_.get(), name.c_str(), 0);
}

std::vector<std::string> StateFolder::names_beginning(std::string_view prefix) const {
    std::vector<std::string> names;
    std::error_code gone;
    for (const auto& entry : std::filesystem::directory_iterator(path_, gone))
        if (std::string name = entry.path().filename(); name.starts_with(prefix))
            names.push_back(std::move(name));
    return names;
}

void StateFolder::prune(std::string_view prefix) const {
    constexpr std::chrono::weeks kept{1};
    std::error_code gone;
    for (const std::string& name : names_beginning(prefix))
        if (std::filesystem::last_write_time(path_ + "/" + name, gone) <
                std::filesystem::file_time_type::clock::now() - kept &&
            !gone)
            remove(name);
}

std::string name_for_file(std::string_view text) {
    constexpr size_t longest = 230;
    std::string name = percent_encoded(text);
    std::ranges::replace(name, '/', '+');
    return name.substr(name.size() - std::min(name.size(), longest));
}

} // namespace burin
