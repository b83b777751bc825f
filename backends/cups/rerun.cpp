#include "backends/cups/rerun.h"

#include "backends/cups/detached_sender.h"
#include "backends/privileges.h"
#include "backends/scheduler/jobs.h"
#include "backends/signals.h"
#include "common/messages/cups_log.h"

#include <cups/backend.h>

#include <thread>

namespace burin {
namespace {

/// A cupsd that crashed may have forgotten that the job had begun.
void settle_account(const CupsJob& job, bool broke_off) {
    if (!runs_under_cups())
        return;
    const AsRoot rights;
    const OwnedJob owned(job.id, job.uuid, job.user);
    JobAccount account = owned.account();
    account.begun = broke_off;
    account.wait = {};
    owned.keep(account);
}

} // namespace

DeviceLock await_earlier_run(const CupsJob& job, const Journal& journal) {
    const std::string identity = "job-" + job.uuid;
    Heartbeat heartbeat;
    std::optional<std::string> shown;
    for (;; std::this_thread::sleep_for(link_patience)) {
        if (std::optional<DeviceLock> lock = DeviceLock::take(identity))
            return std::move(*lock);
        if (cancel_signalled())
            DeviceLock::ask_holder_to_stop(identity);
        if (const auto progress = journal.read(sent_entry, job.uuid);
            progress && std::exchange(shown, progress) != progress)
            tell_cups("INFO", "Still sending. " + *progress);
        heartbeat.beat(false);
    }
}

std::optional<int> report_earlier_run(const CupsJob& job, const Journal& journal) {
    const auto sent = journal.read(sent_entry, job.uuid);
    if (!sent)
        return std::nullopt;
    const auto ended = journal.read(ended_entry, job.uuid);
    const bool whole = ended && ended->starts_with(fmt::format("{} ", static_cast<int>(CUPS_BACKEND_OK)));
    settle_account(job, !whole);
    if (job.reprinted || !ended)
        throw Error("sent-before"_code,
                    "This job has been sent before, and is not sent twice. {} Check the machine; to run the job "
                    "again, print it again.",
                    whole ? "It arrived whole." : *sent);
    tell_cups(whole ? "WARNING" : "ERROR", ended->substr(ended->find(' ') + 1));
    return whole ? CUPS_BACKEND_OK : CUPS_BACKEND_CANCEL;
}

} // namespace burin
