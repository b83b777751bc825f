#include "backends/privileges.h"

#include "common/messages/error.h"

#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace burin {
namespace {

bool root_is_aside() {
    return getuid() == 0 && geteuid() != 0;
}

[[noreturn]] void fail() {
    throw Error("system"_code, "Cannot give up root's rights: {}.", describe_errno(errno));
}

} // namespace

Credentials printing_credentials() {
    constexpr Credentials nobody{65534, 65534};
    const passwd* entry = getpwnam("lp");
    return entry != nullptr && entry->pw_uid != 0 ? Credentials{entry->pw_uid, entry->pw_gid} : nobody;
}

bool could_open(const std::string& path, uid_t user) {
    struct stat status{};
    const passwd* account = getpwuid(user);
    if (user == 0 || account == nullptr || stat(path.c_str(), &status) != 0)
        return user == 0;
    std::array<gid_t, 256> groups{};
    int count = groups.size();
    const bool in_group = getgrouplist(account->pw_name, account->pw_gid, groups.data(), &count) > 0 &&
                          std::count(groups.begin(), groups.begin() + count, status.st_gid) > 0;
    return (status.st_mode & (status.st_uid == user ? S_IWUSR : in_group ? S_IWGRP : S_IWOTH)) != 0;
}

void set_root_aside() {
    if (geteuid() != 0)
        return;
    const Credentials account = printing_credentials();
    if (setgroups(0, nullptr) != 0 || setresgid(account.group, account.group, account.group) != 0 ||
        seteuid(account.user) != 0)
        fail();
}

void give_up_root() {
    if (const uid_t user = geteuid(); root_is_aside() && setresuid(user, user, user) != 0)
        fail();
}

AsRoot::AsRoot() : previous_(geteuid()) {
    if (root_is_aside() && seteuid(0) != 0)
        throw Error("system"_code, "Cannot take back the right to open the device: {}.", describe_errno(errno));
}

AsRoot::~AsRoot() {
    if (geteuid() != previous_ && seteuid(previous_) != 0)
        std::abort();
}

} // namespace burin
