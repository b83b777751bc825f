#include "backends/state_files.h"

#include "common/messages/text.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

namespace burin::state_files {
namespace {

/// Short, because a folder has room for few.
std::string attribute_for(const std::string& name) {
    return "user.burin." + short_hash(name);
}

int replace(const Descriptor& folder, const std::string& name, std::string_view text) {
    const std::string draft = fmt::format("draft-{}", gettid());
    unlinkat(folder.get(), draft.c_str(), 0);
    const Descriptor file(
        openat(folder.get(), draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR));
    if (!file || fchmod(file.get(), S_IRUSR | S_IWUSR | S_IRGRP | S_IROTH) != 0)
        return errno;
    int failure = try_to_write(file.get(), text);
    if (failure == 0 &&
        (fsync(file.get()) != 0 || renameat(folder.get(), draft.c_str(), folder.get(), name.c_str()) != 0))
        failure = errno;
    if (failure != 0)
        unlinkat(folder.get(), draft.c_str(), 0);
    return failure;
}

} // namespace

int write(const Descriptor& folder, const std::string& name, std::string_view text, bool vital) {
    const int failure = replace(folder, name, text);
    // A full disk may still take this, and then the file counts as lost.
    if (vital)
        fsetxattr(folder.get(), attribute_for(name).c_str(), "", 0, 0);
    else if (failure == 0)
        fremovexattr(folder.get(), attribute_for(name).c_str());
    return failure != 0 || fsync(folder.get()) == 0 ? failure : errno;
}

int remove(const Descriptor& folder, const std::string& name) {
    fremovexattr(folder.get(), attribute_for(name).c_str());
    return unlinkat(folder.get(), name.c_str(), 0) == 0 || errno == ENOENT ? 0 : errno;
}

bool is_vital(const Descriptor& folder, const std::string& name) {
    return fgetxattr(folder.get(), attribute_for(name).c_str(), nullptr, 0) >= 0;
}

} // namespace burin::state_files
