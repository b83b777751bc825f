#include "backends/state_files.h"

#include <fcntl.h>

#include <algorithm>
#include <span>

// burin-records write|write-vital NAME TEXT, or burin-records remove NAME
//
// It has the rights of the group burin, so that any user can send to a machine or stop it, while nobody can empty
// the folder of records. It removes only notes, and fills no disk. Its exit status is an errno.
namespace burin {
namespace {

bool is_plain_name(std::string_view name) {
    return !name.empty() && !name.starts_with('.') &&
           std::ranges::all_of(name, [](char c) { return c > ' ' && c <= '~' && c != '/'; });
}

bool has_room_for(const std::string& name) {
    constexpr ptrdiff_t most_files = 5000;
    const std::filesystem::path folder = state_files::installed_folder;
    std::error_code hidden;
    return std::filesystem::exists(folder / name, hidden) ||
           std::distance(std::filesystem::directory_iterator(folder, hidden), {}) < most_files;
}

int change_records(std::span<char*> words) {
    if (words.size() < 3 || !is_plain_name(words[2]))
        return EINVAL;
    const std::string_view verb = words[1];
    const std::string name = words[2];
    const Descriptor folder(open(state_files::installed_folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    if (!folder)
        return errno;
    if (verb == "remove")
        return name.ends_with(".stop") || name.ends_with(".job") ? state_files::remove(folder, name) : EPERM;
    if ((verb != "write" && verb != "write-vital") || words.size() != 4 ||
        std::string_view(words[3]).size() > state_files::largest)
        return EINVAL;
    return has_room_for(name) ? state_files::write(folder, name, words[3], verb != "write") : EDQUOT;
}

} // namespace
} // namespace burin

int main(int count, char** words) try {
    return burin::change_records({words, static_cast<size_t>(count)});
} catch (const std::exception&) {
    return EIO;
}
