#include "backends/delivery.h"

#include "backends/senders/carrier.h"

namespace burin {
namespace {

using End = Delivery::End;

End end_for(const Error& error, bool began) {
    if (const auto* interrupted = dynamic_cast<const Interrupted*>(&error))
        return interrupted->by_stop ? End::Stopped : End::Cancelled;
    const bool may_pass = dynamic_cast<const TimedOut*>(&error) != nullptr || error.notice().code == "system"_code;
    return may_pass && !began ? End::Unreachable : End::Failed;
}

Trouble trouble_after(const std::string& job, const Family& family, bool fragment) {
    return {{},
            fragment
                ? fmt::format("The machine may hold part of {}, which broke off and could merge with the next. {}",
                              job, family.advice.before_next)
                : fmt::format("The machine did not finish {}. {}", job,
                              family.stores_files ? "Check what it holds." : family.advice.before_next),
            fragment};
}

/// Whatever fails here, the job has begun, and must be reported so.
std::string wound_down(Sender& sender, std::string_view job) try {
    return sender.wind_down(job);
} catch (const Error& error) {
    sender.may_run_on = true;
    return fmt::format("The machine could not be made safe, so stop it at its panel. {}", error.what());
}

Delivery send_once(std::string_view job, Sender& sender, Connection& connection) {
    Supervisor& supervisor = connection.supervisor();
    DeviceRecord& record = connection.record();
    const Family& family = *connection.machine().family;
    const Receipt nothing_sent{true, "None of it had been sent."};
    // Where files add up, their names say nothing of what an earlier one holds.
    const std::vector<std::string> files =
        family.stores_files && !family.files_add_up ? supervisor.files : std::vector<std::string>();
    StopLine& stop_line = connection.open_stop_line();
    record.begin(trouble_after(supervisor.job_name, family, family.stores_files), files);
    try {
        supervisor.starting();
    } catch (const Error&) {
        record.withdraw();
        stop_line.sign_off(nothing_sent);
        throw;
    }
    Delivery delivery{End::Done, true};
    std::string advice = "It had arrived whole.";
    try {
        sender.send(job);
    } catch (const Error& error) {
        // After a fault of the link, nobody knows what arrived.
        if (sender.sent + connection.link().owed() == 0 && end_for(error, false) != End::Failed) {
            record.withdraw();
            supervisor.withdrawn();
            stop_line.sign_off(nothing_sent);
            throw;
        }
        advice = wound_down(sender, job);
        delivery = {end_for(error, true), true, sender.left_fragment,
                    fmt::format("{} {} The job will not be sent again. {}", error.what(),
                                how_far(sender.sent, job.size()), advice)};
    }
    // A stored file that has arrived may be running.
    stop_line.sign_off({!sender.may_run_on && (delivery.end != End::Done || family.fires_on_arrival()), advice,
                        delivery.left_fragment});
    try {
        if (delivery.end == End::Done)
            record.arrived(supervisor.job_name, files);
        else
            record.break_off(trouble_after(supervisor.job_name, family, delivery.left_fragment));
    } catch (const Error& error) {
        // The record still says that the job is running, so the next is held.
        supervisor.warn(error.what());
    }
    return delivery;
}

} // namespace

Delivery deliver(std::string_view job, const Footprint& footprint, const Address& address,
                 const MachineSettings& machine, Supervisor& supervisor) {
    try {
        Connection connection(address, machine, supervisor, Connection::Manner::Job);
        const std::unique_ptr<Sender> sender = make_sender(connection);
        if (const std::string caveat = connection.link().caveat(); !caveat.empty())
            supervisor.warn(caveat);
        sender->wait_until_ready(job, footprint);
        return send_once(job, *sender, connection);
    } catch (const Troubled& error) {
        return {End::Unchecked, false, false, fmt::format("{} Nothing was sent.", error.what()), error.trouble};
    } catch (const UsageError&) {
        throw;
    } catch (const Error& error) {
        if (const auto* blocked = dynamic_cast<const Blocked*>(&error))
            supervisor.waiting(blocked->obstacle);
        const bool lost = dynamic_cast<const LinkLost*>(&error) != nullptr;
        return {lost ? End::Unreachable : end_for(error, false), false, false,
                fmt::format("{} Nothing was sent.", error.what())};
    }
}

size_t percent_sent(size_t sent, size_t total) {
    return static_cast<size_t>(uint64_t{sent} * 100 / std::max<size_t>(total, 1));
}

std::string how_far(size_t sent, size_t total) {
    return fmt::format("About {} of {} bytes ({} %) had been sent.", sent, total, percent_sent(sent, total));
}

} // namespace burin
