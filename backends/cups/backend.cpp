#include "backends/cups/backend.h"

#include "backends/cups/preview.h"
#include "backends/cups/queued_job.h"
#include "backends/cups/rerun.h"
#include "backends/known_queues.h"
#include "backends/privileges.h"
#include "backends/signals.h"
#include "common/cups_log.h"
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
    const char* uuid = cupsGetOption("job-uuid", count, options);
    const std::string device = environment("DEVICE_URI");
    CupsJob job{arguments[1],
                arguments[2],
                arguments[3],
                uuid != nullptr ? uuid : arguments[1],
                environment("PRINTER"),
                device.empty() ? arguments[0] : device,
                cupsGetOption("time-at-completed", count, options) != nullptr};
    cupsFreeOptions(count, options);
    return job;
}

/// Tells the device's record of a job as soon as it is known, because it may be refused or cancelled at any time.
void announce(const CupsJob& job, const Journal& journal, const Model& model) {
    remember_queue(job.queue, {std::string(model.id), job.device});
    const auto legacy = journal.read(troubled_entry, job.device);
    if (journal.read(sent_entry, job.uuid) || !(legacy || model.family->stores_files))
        return;
    const DeviceRecord record = DeviceRecord::peek(parse_device_uri(job.device));
    if (legacy) {
        record.note_stop(*legacy);
        journal.remove(troubled_entry, job.device);
    }
    if (model.family->stores_files)
        record.note_job(job.name());
}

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
    if (envelopes.jobs.size() > 1 && !settings.machine.family->files_add_up)
        throw Error("several-pages"_code,
                    "The job has {} documents, which would land on each other. Print them one at a time.",
                    envelopes.jobs.size());
    Spool bytes;
    for (const std::string_view document : envelopes.jobs)
        bytes.append(document);
    journal->prune();
    const std::string warnings = raw && parse_integer(arguments[4]) > 1
                                     ? "A raw job is sent once, whatever the copies. "
                                     : envelopes.warnings;
    cupsSetPasswordCB2([](const char*, http_t*, const char*, const char*, void*) -> const char* { return nullptr; },
                       nullptr);
    if (const auto status = Custody::run(job, std::move(*lock), [&](Custody& custody) {
            return run_queued_job(job, *journal, settings.machine, warnings, raw ? received : bytes, custody);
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
