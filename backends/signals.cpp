#include "backends/signals.h"

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace burin {
namespace {

std::atomic<bool>& signalled() {
    static std::atomic<bool> flag = false;
    return flag;
}

} // namespace

void catch_cancel_signals() {
    struct sigaction action{};
    action.sa_handler = [](int) { signalled() = true; };
    // A sender that Ctrl-Z had suspended could not halt its machine.
    for (const int number : {SIGTERM, SIGINT, SIGHUP, SIGTSTP})
        sigaction(number, &action, nullptr);
    // Whoever reads our messages may be gone before we are.
    action.sa_handler = SIG_IGN;
    sigaction(SIGPIPE, &action, nullptr);
}

SignalsDeferred::SignalsDeferred() {
    sigset_t all{};
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
}

SignalsDeferred::~SignalsDeferred() {
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

bool cancel_signalled() {
    return signalled();
}

} // namespace burin
