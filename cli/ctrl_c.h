#pragma once

#include <string>
#include <thread>

namespace burin::cli {

/// While it lives, Ctrl-C stops a job even if cupsd does not answer. The program then says so, and ends.
class CtrlCWatch {
public:
    CtrlCWatch(const std::string& queue, int job);

    /// cupsd has taken the cancel.
    void stand_down() { thread_.request_stop(); }

private:
    std::jthread thread_;
};

} // namespace burin::cli
