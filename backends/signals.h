#pragma once

#include <csignal>

namespace burin {

/// From now on SIGTERM, SIGINT and SIGHUP no longer end the process, so that it can leave the machine safe first.
void catch_cancel_signals();
bool cancel_signalled();

/// While it lives, signals wait instead of interrupting this thread.
class SignalsDeferred {
public:
    SignalsDeferred();
    SignalsDeferred(const SignalsDeferred&) = delete;
    SignalsDeferred& operator=(const SignalsDeferred&) = delete;
    ~SignalsDeferred();

private:
    sigset_t before_{};
};

} // namespace burin
