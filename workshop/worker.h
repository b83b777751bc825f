#pragma once

#include "common/system/files.h"
#include "workshop/exchange.h"

#include <chrono>

namespace burin::workshop {

/// A process that answers questions as one user. CUPS, the presets' folder and the ports then decide by themselves
/// what that user may do, and a drawing that crashes a reader takes only this process with it.
class Worker {
public:
    explicit Worker(uid_t user);
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    /// Throws if the process dies, or takes too long. It is then of no further use.
    Reply ask(const Question& question, std::chrono::seconds patience);

private:
    Descriptor line_;
    pid_t id_ = 0;
};

/// `burin WORD UID` is such a process.
inline constexpr std::string_view worker_word = "--answer-for";
int work_for(const std::string& user);

} // namespace burin::workshop
