#include "backends/state_folder.h"

#include "backends/device_uri.h"
#include "backends/privileges.h"
#include "backends/state_files.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/process.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

namespace burin {
namespace {

constexpr const char* set_up = "sudo /usr/libexec/burin/set-up";

} // namespace

StateFolder::StateFolder() : path_(environment("BURIN_STATE")) {
    if (path_.empty())
        path_ = access(state_files::installed_folder, F_OK) == 0 || access(state_files::installed_writer, F_OK) == 0
                    ? state_files::installed_folder
                    : "/var/tmp/burin";
}

bool StateFolder::is_installed() const {
    return path_ == state_files::installed_folder;
}

bool StateFolder::needs_writer(int failure) const {
    return failure == EACCES && is_installed() && access(state_files::installed_writer, X_OK) == 0;
}

Descriptor StateFolder::open_folder() const {
    return Descriptor(open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
}

int StateFolder::make_folder() const {
    constexpr mode_t mode = S_IRWXU | S_IRGRP | S_IXGRP | S_IROTH | S_IXOTH;
    if (is_installed() || access(path_.c_str(), F_OK) == 0)
        return 0;
    const AsRoot rights;
    if (mkdir(path_.c_str(), mode) != 0)
        return errno == EEXIST ? 0 : errno;
    // Backends write as the printing account.
    const Credentials account = printing_credentials();
    const Descriptor folder = open_folder();
    return fchmod(folder.get(), mode) == 0 &&
                   (geteuid() != 0 || fchown(folder.get(), account.user, account.group) == 0)
               ? 0
               : errno;
}

std::optional<std::string> StateFolder::read(const std::string& name) const {
    const Descriptor file(open((path_ + "/" + name).c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
    if (!file && errno == ENOENT)
        return std::nullopt;
    std::string text(state_files::largest, 0);
    text.resize(static_cast<size_t>(std::max<ssize_t>(0, ::read(file.get(), text.data(), text.size()))));
    return text;
}

bool StateFolder::has_lost(const std::string& name) const {
    // A file is written before it is marked, and unmarked before it is removed.
    const Descriptor folder = open_folder();
    return state_files::is_vital(folder, name) && !read(name) && state_files::is_vital(folder, name);
}

void StateFolder::write(const std::string& name, std::string_view text, bool vital) const {
    int failure = make_folder();
    if (failure == 0) {
        const Descriptor folder = open_folder();
        failure = folder ? state_files::write(folder, name, text, vital) : errno;
    }
    if (needs_writer(failure))
        failure =
            run({{state_files::installed_writer, vital ? "write-vital" : "write", name, std::string(text)}}).status;
    if (failure != 0)
        throw Error("system"_code, "Cannot keep the record of the machine in {}: {}. {}", in_quotes(path_),
                    describe_errno(failure),
                    failure == ENOSPC || failure == EDQUOT || failure == EROFS || failure == EIO
                        ? "Make room on that disk, or mend it."
                    : is_installed() ? fmt::format("Mend that folder with `{}`.", set_up)
                                     : "Install Burin, or set BURIN_STATE to a folder of your own.");
}

void StateFolder::remove(const std::string& name) const try {
    if (needs_writer(state_files::remove(open_folder(), name)) || (has_lost(name) && needs_writer(EACCES)))
        run({{state_files::installed_writer, "remove", name}});
} catch (const Error&) {
    return;
}

void StateFolder::prune(std::string_view prefix) const {
    constexpr std::chrono::weeks kept{1};
    std::error_code gone;
    for (const auto& entry : std::filesystem::directory_iterator(path_, gone))
        if (const std::string name = entry.path().filename();
            name.starts_with(prefix) &&
            entry.last_write_time(gone) < std::filesystem::file_time_type::clock::now() - kept && !gone)
            state_files::remove(open_folder(), name);
}

void StateFolder::check() const {
    write("doctor.job", "");
    remove("doctor.job");
    if (struct stat status{}; stat(path_.c_str(), &status) == 0 && (status.st_mode & S_IWOTH) != 0)
        throw Error("setup"_code, "Every user may change {}, and could make Burin forget a stop. Run: {}",
                    in_quotes(path_), is_installed() ? set_up : "chmod o-wt " + printable(path_));
}

std::string name_for_file(std::string_view text) {
    constexpr size_t longest = 230;
    std::string name = percent_encoded(text);
    std::ranges::replace(name, '/', '+');
    return name.substr(name.size() - std::min(name.size(), longest));
}

} // namespace burin
