#include "tests/support/host.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sched.h>
#include <sys/mount.h>

namespace burin::test {

Words SchedulersClock::variables() const {
    return {"LD_PRELOAD=" BURIN_FAKETIME, "FAKETIME_TIMESTAMP_FILE=" + scratch_ / "offset", "FAKETIME_NO_CACHE=1",
            "FAKETIME_DONT_FAKE_MONOTONIC=1"};
}

void SchedulersClock::skip(int64_t seconds) {
    std::filesystem::rename(scratch_.put("next", fmt::format("{:+}\n", ahead_ += seconds)), scratch_ / "offset");
}

bool SmallDisk::can_be_made() {
    static const bool apart =
        unshare(CLONE_NEWNS) == 0 && mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) == 0;
    return apart;
}

SmallDisk::SmallDisk(std::string folder) : folder_(std::move(folder)) {
    std::filesystem::create_directories(folder_);
    EXPECT_TRUE(can_be_made() && mount("small", folder_.c_str(), "tmpfs", 0, "size=4m,mode=755") == 0);
}

SmallDisk::~SmallDisk() {
    umount2(folder_.c_str(), MNT_DETACH);
}

void SmallDisk::fill() const {
    const Descriptor filler(open((folder_ + "/filler").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
    EXPECT_EQ(try_to_write(filler.get(), std::string(size_t{5} << 20U, 'x')), ENOSPC);
}

void SmallDisk::make_read_only() const {
    // A file that is being written stands in the way for a moment.
    EXPECT_TRUE(
        eventually([&] { return mount(nullptr, folder_.c_str(), nullptr, MS_REMOUNT | MS_RDONLY, nullptr) == 0; }));
}

void SmallDisk::mend() const {
    EXPECT_EQ(mount(nullptr, folder_.c_str(), nullptr, MS_REMOUNT, nullptr), 0);
    std::filesystem::remove(folder_ + "/filler");
}

} // namespace burin::test
