#pragma once

#include "tests/support/programs.h"

// Faults of the computer itself.
namespace burin::test {

/// A clock for cupsd and its backends, which the test moves, so that no time limit depends on how busy the computer
/// is.
class SchedulersClock {
public:
    SchedulersClock() { skip(0); }

    Words variables() const;
    void skip(int64_t seconds);

private:
    Scratch scratch_;
    int64_t ahead_ = 0;
};

/// A small disk of its own on a folder. Only this thread, and what it starts from now on, sees it.
class SmallDisk {
public:
    /// Mounting takes root's rights.
    static bool can_be_made();

    explicit SmallDisk(std::string folder);
    SmallDisk(const SmallDisk&) = delete;
    SmallDisk& operator=(const SmallDisk&) = delete;
    ~SmallDisk();

    void fill() const;
    void make_read_only() const;
    void mend() const;

private:
    std::string folder_;
};

} // namespace burin::test
