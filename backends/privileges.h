#pragma once

#include <sys/types.h>

#include <string>

// CUPS starts a backend as root, because its own user cannot open serial ports. These calls do nothing in a process
// that has not called `set_root_aside`.
namespace burin {

struct Credentials {
    uid_t user;
    gid_t group;
};

/// The user that CUPS runs filters as.
Credentials printing_credentials();

/// Whether the file's owner, group and mode would let that user write to it.
bool could_open(const std::string& path, uid_t user);

/// Goes on as the printing account, but can still open a device.
void set_root_aside();
/// For good.
void give_up_root();

/// Has root's rights for as long as it lives.
class AsRoot {
public:
    AsRoot();
    AsRoot(const AsRoot&) = delete;
    AsRoot& operator=(const AsRoot&) = delete;
    ~AsRoot();

private:
    uid_t previous_;
};

} // namespace burin
