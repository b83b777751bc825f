#include "backends/cups/queued_job.h"

#include "backends/cups/witness.h"
#include "backends/delivery.h"
#include "backends/signals.h"
#include "common/cups_log.h"
#include "simulator/audit.h"
#include "simulator/sections.h"

#include <cups/backend.h>
#include <syslog.h>

namespace burin {
namespace {

const std::vector<std::string>& all_reasons() {
    static const std::vector<std::string> reasons{"connecting-to-device",
                                                  "offline-report",
                                                  "door-open-error",
                                                  "org.burin.chiller-off-error",
                                                  "org.burin.limit-switch-error",
                                                  "org.burin.power-off-error",
                                                  "org.burin.stopped-error",
                                                  "org.burin.permission-error"};
    return reasons;
}

class QueuedJob : public Supervisor {
public:
    QueuedJob(const CupsJob& job, const Journal& journal, MachineSettings machine, std::string warnings)
        : job_(job), journal_(journal), machine_(std::move(machine)), warnings_(std::move(warnings)) {
        // A class has other machines to try.
        constexpr int class_patience = 3;
        machine_.wait_seconds =
            in_class() ? std::min(machine_.wait_seconds, class_patience) : machine_.wait_seconds;
    }

    int run(Spool& bytes) {
        if (const auto earlier = journal_.read(sent_entry, job_.uuid))
            throw Error("sent-before"_code,
                        "This job has been sent before, and is not sent twice. {} Check the machine; to run the "
                        "job again, print it again.",
                        *earlier);
        const Address address = parse_device_uri(job_.device);
        summary_ = audit(bytes, guess_sections(bytes, machine_), machine_);

        if (must_hold())
            return CUPS_BACKEND_HOLD;
        total_ = bytes.size();
        waiting({});
        const Witness witness(journal_, job_);
        return conclude(deliver(bytes.view(), address, machine_, *this));
    }

private:
    static bool in_class() { return !environment("CLASS").empty(); }

    /// cupsd forgets anything less than a warning as soon as the backend ends.
    void leave_message(const std::string& text) const {
        tell_cups("WARNING", fmt::format("{} {}{}", text, warnings_, summary_.describe()));
    }

    bool must_hold() {
        const std::optional<std::string> trouble = journal_.read(troubled_entry, job_.device);
        const std::optional<std::string> shown = journal_.read(held_entry, job_.uuid + job_.queue);
        // The entry goes at once, so that a job which cupsd restarts while it waits for the machine is held again.
        journal_.remove(held_entry, job_.uuid + job_.queue);
        // A release answers only the trouble that the job was held with, not one that has come since.
        if (shown && (!trouble || shown == trouble)) {
            journal_.remove(troubled_entry, job_.device);
            return false;
        }
        if (!trouble && !machine_.hold_jobs)
            return false;
        journal_.write(held_entry, job_.uuid + job_.queue, trouble.value_or(""));
        leave_message(fmt::format("{} Then release the job with `burin queue release {}`.",
                                  trouble.value_or("The job is held. Go to the machine and load it."), job_.id));
        return true;
    }

    bool cancelled() override { return cancel_signalled(); }
    void warn(const std::string& text) override { warnings_ += text + " "; }

    void waiting(const Obstacle& obstacle) override {
        std::vector<std::string> gone = all_reasons();
        std::erase_if(gone,
                      [&](const std::string& reason) { return std::ranges::count(obstacle.reasons, reason) > 0; });
        tell_cups("STATE", "-" + joined(gone, ","));
        if (!obstacle.reasons.empty())
            tell_cups("STATE", "+" + joined(obstacle.reasons, ","));
        // After a warning from the filter, only warnings reach the job's own message.
        tell_cups(obstacle.text.empty() ? "INFO" : "WARNING",
                  obstacle.text.empty() ? "Sending. " + summary_.describe() : "Waiting. " + obstacle.text);
    }

    void starting() override {
        journal_.write(sent_entry, job_.uuid, how_far(0, total_));
        if (machine_.family->stores_files)
            journal_.write(troubled_entry, job_.device,
                           fmt::format("Job {} broke off, and this job could merge with what it left. {}", job_.id,
                                       machine_.family->advice.before_next));
    }

    void progress(size_t sent, size_t total) override {
        const size_t percent = sent * 100 / total;
        if (std::exchange(percent_, percent) == percent)
            return;
        journal_.update(sent_entry, job_.uuid, how_far(sent, total));
        if (since_message_.passed()) {
            since_message_.restart();
            tell_cups("ATTR", fmt::format("job-media-progress={}", percent));
            tell_cups("INFO", fmt::format("Sent {} %. {}", percent, summary_.describe()));
        }
    }

    int conclude(const Delivery& delivery) {
        using End = Delivery::End;
        if (delivery.began && !delivery.left_fragment)
            journal_.remove(troubled_entry, job_.device);
        if (delivery.end == End::Stopped && !delivery.left_fragment)
            journal_.write(troubled_entry, job_.device,
                           fmt::format("Somebody stopped job {}. Check the machine.", job_.id));
        if (delivery.began)
            account(delivery.end == End::Done);
        if (delivery.end == End::Done) {
            leave_message(summary_.whereabouts(*machine_.family));
            return CUPS_BACKEND_OK;
        }
        if (delivery.end == End::Cancelled && !delivery.began)
            tell_cups("STATE", "-" + joined(all_reasons(), ","));
        else
            tell_cups("STATE", "-connecting-to-device");
        if (delivery.end != End::Unreachable) {
            tell_cups(delivery.began || delivery.end == End::Failed ? "ERROR" : "INFO", delivery.message);
            return CUPS_BACKEND_CANCEL;
        }
        tell_cups(
            "ERROR",
            delivery.message +
                (in_class() ? "" : " The job is held: release it with `burin queue release " + job_.id + "`."));
        if (in_class())
            return CUPS_BACKEND_FAILED;
        if (machine_.hold_jobs)
            journal_.write(held_entry, job_.uuid + job_.queue, "");
        return CUPS_BACKEND_HOLD;
    }

    void account(bool whole) const {
        const std::string line =
            fmt::format("Machine time: job={} queue={} user={} seconds={} outcome={}", percent_encoded(job_.id),
                        percent_encoded(job_.queue), percent_encoded(job_.user), decimal(summary_.seconds, 1),
                        whole ? "done" : "broken-off");
        tell_cups("NOTICE", line);
        openlog("burin", 0, LOG_LPR);
        syslog(LOG_NOTICE, "%s", line.c_str());
    }

    const CupsJob& job_;
    const Journal& journal_;
    MachineSettings machine_;
    std::string warnings_;
    Summary summary_;
    size_t total_ = 0;
    size_t percent_ = 0;
    Deadline since_message_{1};
};

} // namespace

int run_queued_job(const CupsJob& job, const Journal& journal, const MachineSettings& machine, std::string warnings,
                   Spool& bytes) {
    return QueuedJob(job, journal, machine, std::move(warnings)).run(bytes);
}

} // namespace burin
