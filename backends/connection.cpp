#include "backends/connection.h"

#include "backends/privileges.h"
#include "common/messages/text.h"

#include <thread>

namespace burin {

Connection::Connection(const Address& address, const MachineSettings& machine, Supervisor& supervisor,
                       Manner manner)
    : address_(address), machine_(machine), supervisor_(supervisor), wait_to_start_(machine.wait_seconds) {
    check_suits(address, *machine.family);
    while (!link_) {
        check();
        try {
            open(manner);
        } catch (const Unavailable& problem) {
            wait_out(problem);
            std::this_thread::sleep_for(manner == Manner::Preempt ? link_patience / 25 : link_patience * 4);
        }
    }
    if (manner == Manner::Job)
        if (const std::string& warning = inhibitor_.emplace("Sending " + supervisor.job_name).warning();
            !warning.empty())
            supervisor.warn(warning);
    give_up_root();
    show({});
}

void Connection::open(Manner manner) {
    const std::unique_ptr<Port> port = find_port(address_);
    std::optional<DeviceLock> lock = DeviceLock::take(port->identity());
    if (!lock) {
        if (manner == Manner::Preempt)
            DeviceLock::ask_holder_to_stop(port->identity());
        throw Unavailable(Unavailable::Why::Busy, "The machine is busy with another job.");
    }
    DeviceRecord record(address_, port.get());
    if (const auto trouble = record.trouble(); trouble && !supervisor_.answers(*trouble))
        throw Troubled(*trouble);
    std::unique_ptr<Link> link = port->open(*machine_.family, record.left_open());
    record.set_open(true);
    node_ = port->node();
    port_line_ = line_of(*port);
    link_ = std::move(link);
    record_ = std::move(record);
    lock_ = std::move(lock);
}

Connection::~Connection() {
    link_.reset();
    record_->set_open(false);
}

StopLine& Connection::open_stop_line() {
    std::vector<std::string> names{port_line_, line_of(address_)};
    std::ranges::copy(supervisor_.stop_lines, std::back_inserter(names));
    return stop_line_.emplace(names, KnownQueue{machine_.model, device_uri(address_)});
}

void Connection::check() {
    if ((stop_line_ && stop_line_->is_called()) || (lock_ && lock_->stop_is_asked()))
        throw Interrupted(true);
    if (supervisor_.cancelled())
        throw Interrupted(false);
    if (lock_)
        lock_->attend([&](const std::string& question, uid_t asker) { return answer(question, asker); });
}

std::string Connection::answer(const std::string& question, uid_t asker) {
    if (question != pause_ && question != resume_)
        return published_.contains(question) ? published_[question] : "";
    if (question == resume_ && !node_.empty() && !could_open(node_, asker))
        return "Only a user who may open the machine's port can make it go on.";
    orders_.push_back(question);
    return std::string(order_taken);
}

void Connection::wait_out(const Unavailable& problem) {
    using Why = Unavailable::Why;
    if (problem.why == Why::Forbidden)
        throw Blocked({{"org.burin.permission-error"}, problem.what()});
    if (problem.why == Why::Absent && !supervisor_.waits_for_absent_machine)
        throw Blocked({{"offline-report"}, problem.what()});
    Obstacle obstacle{{"connecting-to-device"}, problem.what()};
    if (problem.why == Why::Absent)
        obstacle.reasons.emplace_back("offline-report");
    wait_out(obstacle, wait_to_start_);
}

void Connection::wait_out(const Obstacle& obstacle, const Deadline& deadline) {
    check();
    if (deadline.passed())
        throw TimedOut("timed-out"_code, "Gave up after {}. {}", spoken_duration(deadline.elapsed()),
                       obstacle.text);
    show(obstacle);
}

void Connection::show(const Obstacle& obstacle) {
    if (obstacle != shown_)
        supervisor_.waiting(shown_ = obstacle);
}

} // namespace burin
