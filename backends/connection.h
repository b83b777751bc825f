#pragma once

#include "backends/device_lock.h"
#include "backends/device_record.h"
#include "backends/inhibitor.h"
#include "backends/stop_line.h"

namespace burin {

inline Obstacle pause_obstacle() {
    return {{"org.burin.paused-report"}, "The machine is paused. Resume it, or cancel the job."};
}

/// Whoever a job is sent for: a queue or a command line.
class Supervisor {
public:
    Supervisor() = default;
    Supervisor(const Supervisor&) = delete;
    Supervisor& operator=(const Supervisor&) = delete;
    virtual ~Supervisor() = default;

    virtual bool cancelled() = 0;
    /// Called when the obstacle changes, and when it goes.
    virtual void waiting(const Obstacle& obstacle) = 0;
    /// Whether somebody who knew of this trouble has said to go on.
    virtual bool answers(const Trouble& /*trouble*/) { return false; }
    /// The machine is ready, and the first byte of the job is about to leave.
    virtual void starting() {}
    /// The machine took none of it after all.
    virtual void withdrawn() {}
    virtual void progress(size_t /*sent*/, size_t /*total*/) {}
    virtual void warn(const std::string& /*text*/) {}

    bool waits_for_absent_machine = true;
    std::string job_name = "a job";
    std::vector<std::string> stop_lines; ///< Besides those of the device.
    std::vector<std::string> files;      ///< Those that the job stores in the machine.
};

/// A cancel, or somebody's `burin machine stop`.
class Interrupted : public Error {
public:
    explicit Interrupted(bool stop)
        : Error("cancelled"_code, "{}",
                stop ? "The job was stopped with `burin machine stop`." : "The job was cancelled."),
          by_stop(stop) {}

    bool by_stop;
};

/// An obstacle that outlasted its time limit.
class TimedOut : public Error {
public:
    using Error::Error;
};

/// An obstacle that is not waited for.
class Blocked : public TimedOut {
public:
    explicit Blocked(Obstacle cause) : TimedOut("timed-out"_code, "{}", cause.text), obstacle(std::move(cause)) {}

    Obstacle obstacle;
};

class Deadline {
public:
    explicit Deadline(double seconds) : seconds_(seconds) {}

    double elapsed() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    }
    bool passed() const { return elapsed() >= seconds_; }
    void restart() { start_ = std::chrono::steady_clock::now(); }

private:
    double seconds_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// The answer to an order that the holder of a device will pass on.
inline constexpr std::string_view order_taken = "taken";

/// A device that is locked and open. No wait on it is endless or deaf to a cancel.
class Connection {
public:
    enum class Manner { Job, Command, Preempt };

    /// Waits for a machine that is off or in use, and gives up root's rights once it is open. For a job it keeps
    /// the computer awake. To pre-empt is to stop the sender that has the device. Throws Troubled, with the port
    /// unopened, if the machine must be checked first.
    Connection(const Address& address, const MachineSettings& machine, Supervisor& supervisor, Manner manner);

    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    ~Connection();

    DeviceRecord& record() { return *record_; }
    Link& link() { return *link_; }
    const MachineSettings& machine() const { return machine_; }
    Supervisor& supervisor() { return supervisor_; }

    /// What the machine last said to a question, for others who would ask it while we have the device.
    void publish(std::string_view question, std::string answer) {
        published_[std::string(question)] = std::move(answer);
    }
    /// Lets others have the sender pass these bytes on. Anybody may pause a machine, but only those who could open
    /// its port may make it go on.
    void take_orders(std::string_view pause, std::string_view resume) {
        pause_ = pause;
        resume_ = resume;
    }
    /// Those that have come since the last call.
    std::vector<std::string> orders() { return std::exchange(orders_, {}); }
    /// From now on `burin machine stop` reaches this sender by any of the machine's names.
    StopLine& open_stop_line();
    /// Throws Interrupted if it is time to stop.
    void check();
    /// For each turn of a loop that waits: shows the obstacle, and throws if the wait must end.
    void wait_out(const Obstacle& obstacle, const Deadline& deadline);
    /// The same for a machine that cannot be had yet.
    void wait_out(const Unavailable& problem);
    void show(const Obstacle& obstacle);
    /// What is left of the time to wait before the first byte.
    const Deadline& wait_to_start() const { return wait_to_start_; }

private:
    void open(Manner manner);
    std::string answer(const std::string& question, uid_t asker);

    Address address_;
    const MachineSettings& machine_;
    Supervisor& supervisor_;
    Deadline wait_to_start_;
    Obstacle shown_;
    std::map<std::string, std::string> published_;
    std::string pause_, resume_;
    std::vector<std::string> orders_;
    std::string node_;
    std::string port_line_;
    std::optional<SleepInhibitor> inhibitor_;
    std::optional<DeviceLock> lock_;
    std::optional<StopLine> stop_line_;
    std::optional<DeviceRecord> record_;
    std::unique_ptr<Link> link_;
};

} // namespace burin
