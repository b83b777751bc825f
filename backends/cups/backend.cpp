#include "backends/cups/backend.h"

#include "backends/cups/journal.h"
#include "backends/cups/preview.h"
#include "backends/delivery.h"
#include "backends/privileges.h"
#include "backends/signals.h"
#include "common/cups_log.h"
#include "filters/envelope.h"
#include "ppd/ppd.h"
#include "simulator/audit.h"
#include "simulator/sections.h"

#include <cups/backend.h>
#include <cups/cups.h>
#include <fcntl.h>
#include <sys/prctl.h>
#include <syslog.h>
#include <unistd.h>

namespace burin {
namespace {

// Kinds of journal entry.
constexpr std::string_view sent_entry = "sent"; ///< A job of which some may have left.
constexpr std::string_view held_entry = "held"; ///< A job that we held, and that runs next because it is released.
constexpr std::string_view troubled_entry = "check"; ///< A device that somebody must look at before the next job.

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

void list_devices(std::string_view scheme) {
    if (scheme == "burin-preview")
        return;
    for (FoundDevice& device : scheme == "burin-usb" ? find_usb_devices() : find_serial_devices()) {
        std::erase_if(device.description, [](char c) { return c == '"' || c == '\\'; });
        fmt::print("direct {} \"{}\" \"{} (Burin)\" \"\" \"\"\n", device.uri,
                   device.is_g3v8 ? "G3Version8" : "Unknown", device.description);
    }
    if (scheme == "burin-serial")
        fmt::print("direct burin-serial \"Unknown\" \"Another serial port (Burin)\" \"\" \"\"\n");
}

CupsJob describe_job(std::span<char*> arguments) {
    cups_option_t* options = nullptr;
    const int count = cupsParseOptions(arguments[5], 0, &options);
    const char* uuid = cupsGetOption("job-uuid", count, options);
    const std::string device = environment("DEVICE_URI");
    CupsJob job{arguments[1],           arguments[2],
                arguments[3],           uuid != nullptr ? uuid : arguments[1],
                environment("PRINTER"), device.empty() ? arguments[0] : device};
    cupsFreeOptions(count, options);
    return job;
}

/// cupsd takes a backend that was killed for one that finished. This second process outlives it, to say otherwise.
class Witness {
public:
    Witness(const Journal& journal, const CupsJob& job) {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0)
            return;
        const Descriptor from_backend(ends[0]);
        to_witness_ = Descriptor(ends[1]);
        if (fork() != 0)
            return;
        to_witness_ = Descriptor();
        prctl(PR_SET_NAME, "burin-witness");
        try {
            give_up_root();
            char goodbye = 0;
            ssize_t got = 0;
            while ((got = read(from_backend.get(), &goodbye, 1)) < 0 && errno == EINTR) {
            }
            if (got == 0)
                tell_cups(
                    "ERROR",
                    "The backend was killed. " + journal.read(sent_entry, job.uuid).value_or("Nothing was sent.") +
                        " The job will not be sent again. Check the machine, and reset it before the next job.");
        } catch (const Error&) {
            _exit(1);
        }
        _exit(0);
    }

    Witness(const Witness&) = delete;
    Witness& operator=(const Witness&) = delete;
    ~Witness() { std::ignore = write(to_witness_.get(), "", 1); }

private:
    Descriptor to_witness_;
};

class QueuedJob : public Supervisor {
public:
    QueuedJob(const CupsJob& job, const Journal& journal, const Settings& settings, std::string warnings)
        : job_(job), journal_(journal), machine_(settings.machine), warnings_(std::move(warnings)) {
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
    bool stores_files() const { return machine_.family == Family::Uls || machine_.family == Family::G3v8; }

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
        if (stores_files())
            journal_.write(troubled_entry, job_.device,
                           fmt::format("Job {} broke off, and this job could merge with what it left. {}", job_.id,
                                       machine_.family == Family::Uls ? "Clear the laser's buffer at its panel."
                                                                      : "Switch the laser off and on."));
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
            leave_message(summary_.whereabouts(machine_.family));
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

int run_job(std::string_view scheme, std::span<char*> arguments) {
    const CupsJob job = describe_job(arguments);
    const bool previews = scheme == "burin-preview";
    const std::optional<Journal> journal = previews ? std::nullopt : std::optional<Journal>(std::in_place);
    // CUPS names a file only when no filter has run.
    const bool named = arguments.size() > 6;
    const Descriptor input(named ? open(arguments[6], O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO));
    const Queue queue = read_job_ppd();
    set_root_aside();
    if (previews)
        give_up_root();
    Spool received;
    received.append_from(input.get());
    catch_cancel_signals();

    const Envelopes envelopes = named ? Envelopes() : open_envelopes(received.view(), queue.model->id);
    if (envelopes.refused)
        return CUPS_BACKEND_CANCEL;
    Report report;
    const Settings settings = configure(queue, {{"Material", "None"}}, Origin::Owner, report);
    const bool raw = !envelopes.sealed || environment("CONTENT_TYPE") == "application/vnd.cups-raw";
    if (raw && (previews || !settings.machine.allow_raw))
        throw Error("not-allowed"_code,
                    "This queue does not take raw jobs. Print the drawing itself, without -o raw; an administrator "
                    "can allow them with AllowRaw=True.");
    if (previews) {
        tell_cups("WARNING",
                  "Saved the preview as " + save_previews(job, envelopes.jobs) + ". " + envelopes.warnings);
        return CUPS_BACKEND_OK;
    }
    if (envelopes.jobs.size() > 1 && settings.machine.family != Family::Uls)
        throw Error("several-pages"_code,
                    "The job has {} documents, which would land on each other. Print them one at a time.",
                    envelopes.jobs.size());
    Spool bytes;
    for (const std::string_view document : envelopes.jobs)
        bytes.append(document);
    journal->prune();
    return QueuedJob(job, *journal, settings,
                     raw && parse_integer(arguments[4]) > 1 ? "A raw job is sent once, whatever the copies. "
                                                            : envelopes.warnings)
        .run(raw ? received : bytes);
}

} // namespace

int run_backend(std::string_view scheme, std::span<char*> arguments) {
    try {
        if (arguments.size() == 1) {
            list_devices(scheme);
            return CUPS_BACKEND_OK;
        }
        if (arguments.size() == 6 || arguments.size() == 7)
            return run_job(scheme, arguments);
        tell_cups("Usage", fmt::format("{} JOB USER TITLE COPIES OPTIONS [FILE]", scheme));
    } catch (const std::exception& error) {
        tell_cups("ERROR", explain(error).text);
    }
    return CUPS_BACKEND_CANCEL;
}

} // namespace burin
