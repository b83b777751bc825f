#pragma once

#include "backends/connection.h"
#include "backends/cups/backend.h"

#include <atomic>
#include <functional>

namespace burin {

/// cupsd kills a backend outright when it restarts, as Debian has it do each night, and when its queue is changed.
/// So a job is sent by a process of its own, which outlives that. This tells that process when to stop.
class DetachedSender {
public:
    /// Runs `work` in that process, and returns its status, or nothing if it was killed. `lock` is the job's own.
    /// The next backend for the job waits for it, and passes a cancel on through it.
    static std::optional<int> run(const CupsJob& job, DeviceLock lock,
                                  const std::function<int(DetachedSender&)>& work);

    /// A job that has not `begun` ends with its backend, because cupsd will offer it again.
    bool must_stop(bool begun);
    /// Whether it must stop because somebody other than cupsd killed the backend.
    bool backend_was_killed() const { return alone_ && alone_->passed(); }

private:
    DetachedSender(const CupsJob& job, DeviceLock lock, Descriptor backend)
        : job_(job), lock_(std::move(lock)), backend_(std::move(backend)) {}

    void watch_the_job();

    const CupsJob& job_;
    DeviceLock lock_;
    Descriptor backend_;
    std::optional<Deadline> alone_;
    std::shared_ptr<std::atomic<bool>> unwanted_;
};

/// cupsd closes the pipe for messages as soon as it has killed a backend, or when it dies.
bool cupsd_has_let_go();

/// Keeps cupsd from cancelling a job after MaxJobTime, which it counts from the last change in the queue's state.
class Heartbeat {
public:
    /// Call it often. `connecting` is whether the queue shows connecting-to-device.
    void beat(bool connecting);

private:
    Deadline clock_{0};
    double next_ = 1;
};

} // namespace burin
