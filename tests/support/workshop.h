#pragma once

#include "simulator/ports/network_port.h"
#include "simulator/ports/serial_port.h"
#include "simulator/ports/usb_port.h"
#include "tests/support/jobs.h"
#include "tests/support/programs.h"

namespace burin::test {

/// A machine's record, once the sender has gone and it has nothing left to do.
Activity settled(VirtualCable& machine);

/// A virtual machine on a serial port.
struct SerialMachine : private Scratch, VirtualSerialPort {
    explicit SerialMachine(std::string_view model);

    Activity settled() { return test::settled(*this); }
};

/// On the network if its family has that, and otherwise on a serial port.
std::unique_ptr<VirtualCable> machine_of(std::string_view model);

/// A private cupsd with our programs, and the commands that its users would type.
class Workshop {
public:
    enum class State { Unknown, Pending = 3, Held, Printing, Stopped, Cancelled, Aborted, Completed };

    /// `port` is a loopback port to listen on too, and `variables` are for cupsd's environment.
    /// The backends are this build's. The command and the filter are those in `bin`: the released ones start in a
    /// quarter of the time that sanitizers take, which adds up in the tests of delivery.
    explicit Workshop(int port = 0, Words variables = {}, std::string bin = BURIN_RELEASE_BIN);
    Workshop(const Workshop&) = delete;
    Workshop& operator=(const Workshop&) = delete;
    /// Cancels what is left, because a job outlives its cupsd.
    ~Workshop();

    /// Ends cupsd with a signal, and starts it again.
    void restart(int signal);
    /// Adds a line to cupsd.conf, and restarts.
    void configure(const std::string& line);
    void signal_cupsd(int signal) const { cupsd_->signal(signal); }
    void stop_cupsd();
    void start();
    /// Runs a command as a client of this cupsd.
    Outcome command(const Words& arguments) const;
    Outcome burin(const Words& arguments) const { return command(Words{bin_ + "/burin"} + arguments); }
    /// As an administrator would with lpadmin, under CUPS's own policy of retrying jobs.
    void add_queue(const std::string& name, std::string_view model, const std::string& device,
                   const Words& defaults = {}) const;
    /// Puts the machine on the bus that the USB backend sees.
    void connect(const VirtualUsbPort& machine) const;

    /// Returns the job's number.
    int print(const std::string& queue, const std::string& document, const Words& arguments = {}) const;
    State state(int job) const;
    bool reaches(int job, State wanted) const {
        return eventually([&] { return state(job) == wanted; });
    }
    /// Waits until the job is held or over.
    State outcome(int job) const;
    std::string job_message(int job) const;
    std::string queue_attribute(const std::string& queue, const char* name) const;
    /// The process of the backend that is running the job; 0 if there is none.
    pid_t backend_of(int job) const;
    std::string log() const { return folder.get("log/error_log"); }

    Scratch folder;

private:
    std::string attribute(bool of_job, const std::string& uri, const char* name) const;

    int port_;
    Words variables_;
    std::string bin_;
    std::optional<Background> cupsd_;
};

/// For the tests of the command and the filter themselves.
struct SanitizedWorkshop : Workshop {
    explicit SanitizedWorkshop(int port = 0) : Workshop(port, {}, BURIN_BIN) {}
};

/// Ordering a job's cuts takes most of its time, and delivery does not care for it.
inline constexpr const char* unordered = "CutOrder=Drawing";
/// Lines that take well over a hundred kilobytes in any language, and much less where each line is answered.
std::string many_parts(std::string_view model);
/// As long as that, but in few cuts, which are quickly put in order.
std::string long_job(std::string_view model);
/// What `burin convert` makes of a drawing that is printed under the title TEST.
inline std::string bytes_for(std::string_view model, const std::string& document, const std::string& options = "") {
    return run_job(model, document, options).bytes;
}

} // namespace burin::test
