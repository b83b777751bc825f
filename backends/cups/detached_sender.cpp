#include "backends/cups/detached_sender.h"

#include "backends/privileges.h"
#include "backends/scheduler/jobs.h"
#include "backends/signals.h"
#include "common/messages/cups_log.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <thread>

namespace burin {
namespace {

bool has_hung_up(int fd, std::chrono::milliseconds patience = {}) {
    pollfd state{fd, 0, 0};
    return poll(&state, 1, static_cast<int>(patience.count())) > 0;
}

} // namespace

bool cupsd_has_let_go() {
    return has_hung_up(STDERR_FILENO);
}

std::optional<int> DetachedSender::run(const CupsJob& job, DeviceLock lock,
                                       const std::function<int(DetachedSender&)>& work) {
    std::array<int, 2> ends{};
    const pid_t sender = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? fork() : -1;
    if (sender < 0)
        throw Error("system"_code, "Cannot start the sender: {}.", describe_errno(errno));
    Descriptor own(ends.at(sender == 0 ? 1 : 0));
    close(ends.at(sender == 0 ? 0 : 1));
    if (sender == 0) {
        setsid();
        prctl(PR_SET_NAME, "burin-sender");
        // A cupsd that reads no messages must not hold up the sender, which could then not be stopped.
        fcntl(STDERR_FILENO, F_SETFL, fcntl(STDERR_FILENO, F_GETFL) | O_NONBLOCK);
        DetachedSender detached(job, std::move(lock), std::move(own));
        try {
            _exit(work(detached));
        } catch (const std::exception& error) {
            tell_cups("ERROR", explain(error).text);
            keep_account(job, {{explain(error)}, job.queue});
            _exit(status_after(explain(error)));
        }
    }
    lock.let_go();
    give_up_root();
    for (bool told = false; !has_hung_up(own.get(), link_patience);)
        if (cancel_signalled() && !std::exchange(told, true))
            std::ignore = write(own.get(), "", 1);
    int status = 0;
    while (waitpid(sender, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFEXITED(status) ? std::optional(WEXITSTATUS(status)) : std::nullopt;
}

bool DetachedSender::must_stop(bool begun) {
    char cancel = 0;
    const ssize_t heard = recv(backend_.get(), &cancel, 1, MSG_PEEK | MSG_DONTWAIT);
    if (heard > 0 || cancel_signalled() || lock_.stop_is_asked())
        return true;
    const bool let_go = cupsd_has_let_go();
    if (heard < 0 && !let_go)
        return false;
    if (!begun)
        return true;
    if (!let_go)
        return (alone_ ? *alone_ : alone_.emplace(1)).passed();
    alone_.reset();
    // A backend that lives has lost its cupsd, which may forget the job in the crash. That is no cancel.
    if (!unwanted_)
        watch_the_job();
    return *unwanted_;
}

/// A job that is purged, or whose queue is deleted, loses its backend in the same way, and one that is held or
/// paused has none to be told, so cupsd must be asked. That has a thread of its own, because a cupsd that is
/// starting may take long to answer.
void DetachedSender::watch_the_job() {
    unwanted_ = std::make_shared<std::atomic<bool>>(false);
    const SignalsDeferred only_for_the_sender;
    std::thread([backend = backend_.get(), unwanted = unwanted_, queue = job_.queue,
                 job = OwnedJob(job_.id, job_.uuid, job_.user)] {
        for (bool known = false; !*unwanted; std::this_thread::sleep_for(5 * link_patience)) {
            try {
                const OwnedJob::State state = job.state();
                // cupsd may close the pipe a moment before the backend that it has killed is gone.
                const bool killed = has_hung_up(backend, link_patience);
                known = known || killed || state != OwnedJob::State::Gone;
                const bool held = state == OwnedJob::State::Held;
                *unwanted = (known && state == OwnedJob::State::Gone) || state == OwnedJob::State::Ended ||
                            (killed && (held || is_paused(queue)));
                // A cupsd that crashed has forgotten the release, and would show a running job as held.
                if (held && !killed)
                    job.release();
            } catch (const Error&) {
                continue;
            }
        }
    }).detach();
}

void Heartbeat::beat(bool connecting) {
    constexpr double slowest = 60;
    if (clock_.elapsed() < next_)
        return;
    next_ = clock_.elapsed() + std::clamp(clock_.elapsed() / 20, 1.0, slowest);
    tell_cups("STATE", connecting ? "-connecting-to-device" : "+connecting-to-device");
    tell_cups("STATE", connecting ? "+connecting-to-device" : "-connecting-to-device");
}

} // namespace burin
