#pragma once

#include "common/system/files.h"

#include <chrono>
#include <string>
#include <vector>

namespace burin {

struct Command {
    std::vector<std::string> arguments;   ///< The program, found on PATH, and its arguments. No shell is involved.
    std::vector<std::string> environment; ///< NAME=value, on top of our own environment.
    std::chrono::seconds time_limit{60};
    size_t memory_limit = 0; ///< In bytes; 0 for none.
    size_t file_limit = 0;   ///< The largest file that it may write; 0 for no limit.
    std::string folder;      ///< Where it runs; empty for where we do.
};

struct Outcome {
    static constexpr int not_found = 127;

    int status = 0; ///< The exit status, or 128 plus the signal that ended it.
    bool timed_out = false;
    std::string output; ///< Standard output, up to a few megabytes.
    std::string errors; ///< Standard error, likewise.
};

/// It names this very program, even after an upgrade has replaced its file.
inline constexpr const char* own_program = "/proc/self/exe";

/// For exec. The words must outlive it.
std::vector<char*> as_c_list(const std::vector<std::string>& words);

/// Runs a child to its end, with nothing on its standard input. It does not outlive us.
Outcome run(const Command& command);

/// Removes a folder when this process ends or lets go of it, even if the process is killed.
class Sweeper {
public:
    explicit Sweeper(const std::string& folder);
    Sweeper(const Sweeper&) = delete;
    Sweeper& operator=(const Sweeper&) = delete;
    ~Sweeper();

private:
    Descriptor lifeline_;
    pid_t child_ = 0;
};

} // namespace burin
