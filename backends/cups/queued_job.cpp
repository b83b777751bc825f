#include "backends/cups/queued_job.h"

#include "backends/cups/account_keeper.h"
#include "backends/cups/release.h"
#include "backends/delivery.h"
#include "backends/privileges.h"
#include "common/messages/cups_log.h"
#include "filters/audit/audit.h"
#include "filters/audit/sections.h"

#include <cups/backend.h>
#include <syslog.h>

#include <thread>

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
                                                  "org.burin.paused-report",
                                                  "org.burin.permission-error"};
    return reasons;
}

class QueuedJob : public Supervisor {
public:
    QueuedJob(const CupsJob& job, const Journal& journal, const MachineSettings& machine,
              const Envelopes& envelopes, DetachedSender& detached)
        : job_(job), journal_(journal), machine_(machine), envelopes_(envelopes), detached_(detached),
          release_(job, journal), keeper_(job), address_(parse_device_uri(job.device)),
          patience_(machine.wait_seconds) {
        // A class has other machines to try.
        constexpr int class_patience = 3;
        machine_.wait_seconds = in_class() ? std::min(patience_, class_patience) : patience_;
        job_name = job.name();
        stop_lines = {line_of_job(job.id), line_of_queue(job.queue)};
        if (in_class())
            stop_lines.push_back(line_of_queue(environment("CLASS")));
    }

    int run(Spool& bytes) {
        summary_ =
            audit(bytes, envelopes_.sealed ? envelopes_.sections : guess_sections(bytes, machine_), machine_);
        figures_ = summary_.describe(*machine_.family, envelopes_.sealed);
        account_ = {envelopes_.notices, job_.queue, fingerprint(bytes.view(), job_.device), summary_.seconds,
                    machine_.family->stores_files && !summary_.starts};
        std::ranges::transform(summary_.files, std::back_inserter(files), &FileSummary::name);
        // Whoever released the job has loaded, or checked, the machine that it was held for.
        if (in_class() && release_.given() && !release_.queue().empty() && release_.queue() != job_.queue)
            return release_.move_to_its_queue() ? CUPS_BACKEND_FAILED
                                                : hold(DeviceRecord::peek(address_).trouble());
        const DeviceRecord record = DeviceRecord::peek(address_);
        const std::optional<Trouble> trouble = record.trouble();
        const bool wanted = machine_.hold_jobs == Holding::All || job_.wants_hold || doubted() || release_.needed();
        const bool must_hold = trouble ? !answers(*trouble) : wanted && !release_.given();
        if (must_hold && in_class() && !record.present() && !release_.needed())
            return pass_on("No machine of the class is ready.");
        if (has_changed(account_.fingerprint, must_hold))
            return hold(trouble, "It, or its queue, has changed since it was shown. Look at it again. ");
        if (must_hold)
            return hold(trouble, doubted() ? "It may not be what its author meant. " : "");
        total_ = bytes.size();
        tell_account(true);
        waiting({});
        tell_cups("INFO", "Sending. " + figures_);
        return conclude(deliver(bytes.view(), summary_.footprint, address_, machine_, *this));
    }

private:
    static bool in_class() { return !environment("CLASS").empty(); }

    /// Waits for cupsd, so it is not for a job that is under way.
    void tell_account(bool sending, const Obstacle& wait = {}) {
        // A policy may ask who we are.
        const AsRoot rights;
        account_.sending = sending;
        account_.wait = wait;
        keeper_.post(account_);
        keeper_.flush();
    }

    bool doubted() const { return machine_.hold_jobs == Holding::Doubtful && envelopes_.has(Level::Doubt); }

    /// Whether the job is not the one that the workshop page showed when it was released. Whoever has been told so
    /// may still release it elsewhere.
    bool has_changed(const std::string& print, bool is_held_anyway) const {
        if (job_.shown.empty() || job_.shown.starts_with(print + "."))
            return false;
        const std::string change = digest(job_.shown + print);
        const bool told = journal_.read(changed_entry, job_.uuid) == change;
        journal_.write(changed_entry, job_.uuid, change);
        return !told || is_held_anyway;
    }

    /// cupsd forgets anything less than a warning as soon as the backend ends, and keeps only so much of that.
    std::string with_details(const std::string& text) const {
        constexpr size_t longest = 880;
        constexpr size_t least_for_notices = 300;
        const size_t room = longest - std::min(longest - least_for_notices, text.size() + figures_.size());
        const std::string notices = printable(trimmed(warnings_ + texts_of(envelopes_.notices)), room);
        return fmt::format("{} {}{}{}", text, notices, notices.empty() ? "" : " ", figures_);
    }

    int hold(const std::optional<Trouble>& trouble, std::string_view cause = {}) {
        tell_account(false);
        const std::string caveat = release_.hold(trouble, job_.queue);
        const std::string machine = in_class() ? job_.queue : "the machine";
        const std::string why = trouble ? fmt::format("The job is held{}. {}{}",
                                                      in_class() ? " for " + machine : "", cause, trouble->text)
                                        : fmt::format("The job is held. {}Go to {} and load it.", cause, machine);
        tell_cups("WARNING", with_details(fmt::format("{}{} Then release the job with `burin queue release {}`.",
                                                      caveat, why, job_.id)));
        return CUPS_BACKEND_HOLD;
    }

    int hold_for_time(const std::string& why) {
        tell_account(false);
        // A release that has answered a trouble need not do so again.
        const std::optional<Trouble> trouble = DeviceRecord::peek(address_).trouble();
        const std::string caveat = release_.hold(trouble && answers(*trouble) ? trouble : std::nullopt, "");
        tell_cups("ERROR", fmt::format("{}{} The job is held: release it with `burin queue release {}`.", caveat,
                                       why, job_.id));
        return CUPS_BACKEND_HOLD;
    }

    int pass_on(const std::string& why) {
        if (release_.has_gone_round(patience_))
            return hold_for_time(why);
        tell_account(false, {{"offline-report"}, why});
        tell_cups("WARNING", "Waiting. " + why);
        // cupsd tries again at once.
        for (const Deadline pause(0.5); !pause.passed() && !cancelled();)
            std::this_thread::sleep_for(link_patience);
        release_.pass_on();
        return CUPS_BACKEND_FAILED;
    }

    bool cancelled() override {
        heartbeat_.beat(connecting_);
        tell_progress();
        return detached_.must_stop(account_.begun);
    }

    bool answers(const Trouble& trouble) override { return release_.answers(trouble); }

    void warn(const std::string& text) override {
        warnings_ += text + " ";
        std::vector<Notice>& notices = account_.notices;
        notices.insert(
            std::ranges::find_if(notices, [](const Notice& each) { return each.level <= Level::Warning; }),
            {"machine-warning"_code, Level::Warning, printable(text)});
        keeper_.post(account_);
        tell_cups("WARNING", with_details("Sending."));
    }

    void waiting(const Obstacle& obstacle) override {
        connecting_ = std::ranges::count(obstacle.reasons, "connecting-to-device") > 0;
        std::vector<std::string> gone = all_reasons();
        std::erase_if(gone,
                      [&](const std::string& reason) { return std::ranges::count(obstacle.reasons, reason) > 0; });
        tell_cups("STATE", "-" + joined(gone, ","));
        if (!obstacle.reasons.empty())
            tell_cups("STATE", "+" + joined(obstacle.reasons, ","));
        const Obstacle wait = obstacle.text.empty() ? Obstacle() : obstacle;
        if (std::exchange(account_.wait, wait) == wait)
            return;
        keeper_.post(account_);
        // Once there has been a warning, only warnings reach the job's own message.
        tell_cups("WARNING", wait.text.empty() ? with_details("Sending.") : "Waiting. " + wait.text);
    }

    void starting() override {
        if (!journal_.read(recorded_entry, job_.device))
            journal_.write(recorded_entry, job_.device, "");
        journal_.write(sent_entry, job_.uuid, how_far(0, total_));
        // cupsd takes no change to a job once that is cancelled.
        account_.begun = true;
        tell_account(true);
    }

    void withdrawn() override {
        journal_.remove(sent_entry, job_.uuid);
        account_.begun = false;
        keeper_.post(account_);
    }

    void progress(size_t sent, size_t total) override {
        const size_t percent = percent_sent(sent, total);
        if (std::exchange(percent_, percent) != percent)
            journal_.update(sent_entry, job_.uuid, how_far(sent, total));
        tell_progress();
    }

    void tell_progress() {
        if (told_percent_ != percent_ && since_message_.passed()) {
            since_message_.restart();
            tell_cups("ATTR", fmt::format("job-media-progress={}", told_percent_ = percent_));
            tell_cups("INFO", fmt::format("Sent {} %. {}", percent_, figures_));
        }
    }

    int conclude(const Delivery& delivery) {
        using End = Delivery::End;
        if (delivery.end != End::Done)
            tell_cups("STATE", delivery.end == End::Unreachable || delivery.end == End::Failed
                                   ? "-connecting-to-device"
                                   : "-" + joined(all_reasons(), ","));
        if (delivery.began) {
            const bool whole = delivery.end == End::Done;
            const int status = whole ? CUPS_BACKEND_OK : CUPS_BACKEND_CANCEL;
            const std::string message =
                whole ? with_details(summary_.whereabouts(*machine_.family))
                      : (detached_.backend_was_killed() ? "The backend was killed. " : "") + delivery.message;
            account(whole);
            tell_cups(whole ? "WARNING" : "ERROR", message);
            record_end(fmt::format("{} {}", status, message));
            return status;
        }
        if (delivery.end == End::Unchecked || delivery.end == End::Stopped)
            return hold(delivery.trouble ? delivery.trouble : DeviceRecord::peek(address_).trouble());
        if (delivery.end == End::Unreachable)
            return in_class() ? pass_on(delivery.message) : hold_for_time(delivery.message);
        if (delivery.end == End::Failed) {
            account_.notices.insert(account_.notices.begin(), {"machine"_code, Level::Error, delivery.message});
            tell_account(false);
        }
        tell_cups(delivery.end == End::Failed ? "ERROR" : "WARNING", delivery.message);
        return CUPS_BACKEND_CANCEL;
    }

    /// Without it, the job is still not sent again.
    void record_end(const std::string& text) const try {
        journal_.write(ended_entry, job_.uuid, text);
    } catch (const Error& error) {
        tell_cups("NOTICE", error.what());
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
    const Envelopes& envelopes_;
    std::string warnings_;
    DetachedSender& detached_;
    Release release_;
    AccountKeeper keeper_;
    Address address_;
    int patience_;
    Heartbeat heartbeat_;
    bool connecting_ = false;
    Summary summary_;
    std::string figures_;
    JobAccount account_;
    size_t total_ = 0;
    size_t percent_ = 0;
    size_t told_percent_ = 0;
    Deadline since_message_{1};
};

} // namespace

int run_queued_job(const CupsJob& job, const Journal& journal, const MachineSettings& machine,
                   const Envelopes& envelopes, Spool& bytes, DetachedSender& detached) {
    return QueuedJob(job, journal, machine, envelopes, detached).run(bytes);
}

} // namespace burin
