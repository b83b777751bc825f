#include "backends/cups/backend.h"

#include "backends/cups/preview.h"
#include "backends/cups/queued_job.h"
#include "backends/cups/release.h"
#include "backends/cups/rerun.h"
#include "backends/known_queues.h"
#include "backends/privileges.h"
#include "backends/scheduler/ipp.h"
#include "backends/scheduler/jobs.h"
#include "backends/signals.h"
#include "common/messages/cups_log.h"
#include "filters/envelope.h"
#include "ppd/ppd.h"

#include <cups/backend.h>
#include <cups/cups.h>
#include <fcntl.h>
#include <unistd.h>

namespace burin {
namespace {

void list_devices(std::string_view scheme) {
    if (scheme == "burin-preview")
        return;
    // A network is never searched.
    if (scheme == "burin-lpd" || scheme == "burin-udp") {
        fmt::print("network {} \"Unknown\" \"A laser on the network, by {} (Burin)\" \"\" \"\"\n", scheme,
                   scheme.ends_with("lpd") ? "LPD" : "UDP");
        return;
    }
    for (FoundDevice& device : scheme == "burin-usb" ? find_usb_devices() : find_serial_devices()) {
        std::erase_if(device.description, [](char c) { return c == '"' || c == '\\'; });
        fmt::print("direct {} \"{}\" \"{} (Burin)\" \"\" \"\"\n", device.uri,
                   device.family != nullptr ? device.family->name : "Unknown", device.description);
    }
    if (scheme == "burin-serial")
        fmt::print("direct burin-serial \"Unknown\" \"Another serial port (Burin)\" \"\" \"\"\n");
}

CupsJob describe_job(std::span<char*> arguments) {
    cups_option_t* options = nullptr;
    const int count = cupsParseOptions(arguments[5], 0, &options);
    const auto option = [&](const char* name, const char* absent = "") {
        const char* value = cupsGetOption(name, count, options);
        return std::string(value != nullptr ? value : absent);
    };
    const std::string device = environment("DEVICE_URI");
    CupsJob job{arguments[1],
                arguments[2],
                arguments[3],
                option("job-uuid", arguments[1]),
                environment("PRINTER"),
                device.empty() ? arguments[0] : device,
                !option("time-at-completed").empty(),
                option(hold_option) == "true",
                option(shown_option)};
    cupsFreeOptions(count, options);
    return job;
}

/// Tells the device's record of a job as soon as it is known, because it may be refused or cancelled at any time.
void announce(const CupsJob& job, const Journal& journal, const Model& model) {
    if (journal.read(sent_entry, job.uuid))
        return;
    const DeviceRecord record = DeviceRecord::peek(parse_device_uri(job.device));
    if (journal.read(recorded_entry, job.device))
        record.note_if_lost();
    remember_queue(job.queue, {std::string(model.id), job.device});
    if (const auto legacy = journal.read(troubled_entry, job.device)) {
        record.note_stop(*legacy);
        journal.remove(troubled_entry, job.device);
    }
    if (model.family->stores_files)
        record.note_job(job.name());
}

/// The filter has said why.
int refuse(const CupsJob& job, const std::optional<Journal>& journal, const Envelopes& envelopes) {
    keep_account(job, {envelopes.notices, job.queue});
    if (!job.wants_hold || !journal)
        return CUPS_BACKEND_CANCEL;
    Release(job, *journal).hold(std::nullopt, job.queue);
    return CUPS_BACKEND_HOLD;
}

int run_job(std::string_view scheme, const CupsJob& job, std::span<char*> arguments) {
    const bool previews = scheme == "burin-preview";
    const std::optional<Journal> journal = previews ? std::nullopt : std::optional<Journal>(std::in_place);
    // CUPS names a file only when no filter has run.
    const bool named = arguments.size() > 6;
    const Descriptor input(named ? open(arguments[6], O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO));
    const Queue queue = read_job_ppd();
    set_root_aside();
    if (previews)
        give_up_root();
    else
        announce(job, *journal, *queue.model);
    Spool received;
    received.append_from(input.get());
    catch_cancel_signals();
    std::optional<DeviceLock> lock;
    if (!previews) {
        lock = await_earlier_run(job, *journal);
        if (const auto status = report_earlier_run(job, *journal))
            return *status;
    }

    Envelopes envelopes = named ? Envelopes() : open_envelopes(received.view(), queue.model->id);
    if (envelopes.has(Level::Error))
        return refuse(job, journal, envelopes);
    Report report;
    Settings settings = configure(queue, {{"Material", "None"}}, Origin::Incomplete, report);
    const bool raw = !envelopes.sealed || environment("CONTENT_TYPE") == "application/vnd.cups-raw";
    if (raw && (previews || !settings.machine.allow_raw))
        throw Error("not-allowed"_code,
                    "This queue does not take raw jobs. Print the drawing itself, without -o raw; an administrator "
                    "can allow them with AllowRaw=True.");
    if (previews) {
        tell_cups("WARNING", "Saved the preview as " + save_previews(job, envelopes.jobs) + ". " +
                                 texts_of(envelopes.notices));
        keep_account(job, {envelopes.notices, job.queue});
        return CUPS_BACKEND_OK;
    }
    if (envelopes.jobs.size() > 1 && !settings.machine.family->files_add_up)
        throw Error("several-pages"_code,
                    "The job has {} documents, which would land on each other. Print them one at a time.",
                    envelopes.jobs.size());
    Spool bytes;
    for (const std::string_view document : envelopes.jobs)
        bytes.append(document);
    journal->prune();
    if (raw)
        envelopes = {};
    if (envelopes.rotary)
        std::tie(settings.machine.wrap, settings.machine.bed_height) = *envelopes.rotary;
    if (raw && parse_integer(arguments[4]) > 1)
        envelopes.notices.push_back(
            {"copies"_code, Level::Warning, "A raw job is sent once, whatever the copies."});
    if (const auto status = DetachedSender::run(job, std::move(*lock), [&](DetachedSender& detached) {
            return run_queued_job(job, *journal, settings.machine, envelopes, raw ? received : bytes, detached);
        }))
        return *status;
    throw Error("cancelled"_code,
                "The sender was killed. {} The job will not be sent again. Check the machine, whose tool or air "
                "may still be on.",
                journal->read(sent_entry, job.uuid).value_or("Nothing was sent."));
}

} // namespace

std::string CupsJob::name() const {
    return fmt::format("job {} {}", printable(id), in_quotes(printable(title, 60)));
}

bool runs_under_cups() {
    return !environment("CUPS_CACHEDIR").empty();
}

int status_after(const Notice& refusal) {
    return refusal.code == "system"_code ? CUPS_BACKEND_HOLD : CUPS_BACKEND_CANCEL;
}

void keep_account(const CupsJob& job, const JobAccount& account) {
    if (!runs_under_cups())
        return;
    const AsRoot rights;
    OwnedJob(job.id, job.uuid, job.user).keep(account);
}

int run_backend(std::string_view scheme, std::span<char*> arguments) {
    std::optional<CupsJob> job;
    try {
        if (arguments.size() == 1) {
            list_devices(scheme);
            return CUPS_BACKEND_OK;
        }
        if (arguments.size() == 6 || arguments.size() == 7) {
            ipp::never_ask_for_a_password();
            return run_job(scheme, job.emplace(describe_job(arguments)), arguments);
        }
        tell_cups("Usage", fmt::format("{} JOB USER TITLE COPIES OPTIONS [FILE]", scheme));
    } catch (const std::exception& error) {
        const Notice refusal = explain(error);
        tell_cups("ERROR", refusal.text);
        if (job && refusal.code != "cancelled"_code && refusal.code != "sent-before"_code)
            keep_account(*job, {{refusal}, job->queue});
        if (job && scheme != "burin-preview")
            return status_after(refusal);
    }
    return CUPS_BACKEND_CANCEL;
}

} // namespace burin
