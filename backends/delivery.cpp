#include "backends/delivery.h"

#include "backends/senders/carrier.h"

namespace burin {
namespace {

using End = Delivery::End;

End end_for(const Error& error, bool began) {
    if (const auto* interrupted = dynamic_cast<const Interrupted*>(&error))
        return interrupted->by_stop ? End::Stopped : End::Cancelled;
    return dynamic_cast<const TimedOut*>(&error) != nullptr && !began ? End::Unreachable : End::Failed;
}

Delivery send_once(std::string_view job, Sender& sender, Supervisor& supervisor) {
    supervisor.starting();
    try {
        sender.send(job);
        return {End::Done, true};
    } catch (const Error& error) {
        const std::string advice = sender.wind_down(job);
        return {end_for(error, true), true, sender.left_fragment,
                fmt::format("{} {} The job will not be sent again. {}", error.what(),
                            how_far(sender.sent, job.size()), advice)};
    }
}

} // namespace

Delivery deliver(std::string_view job, const Address& address, const MachineSettings& machine,
                 Supervisor& supervisor) {
    try {
        Connection connection(address, machine, supervisor);
        const std::unique_ptr<Sender> sender = make_sender(connection);
        sender->wait_until_ready(job);
        return send_once(job, *sender, supervisor);
    } catch (const UsageError&) {
        throw;
    } catch (const Error& error) {
        if (const auto* blocked = dynamic_cast<const Blocked*>(&error))
            supervisor.waiting(blocked->obstacle);
        return {end_for(error, false), false, false, fmt::format("{} Nothing was sent.", error.what())};
    }
}

std::string how_far(size_t sent, size_t total) {
    return fmt::format("About {} of {} bytes ({} %) had been sent.", sent, total,
                       sent * 100 / std::max<size_t>(total, 1));
}

} // namespace burin
