#include "workshop/api/job.h"

#include "backends/scheduler/jobs.h"
#include "common/messages/text.h"
#include "ppd/options/option_table.h"
#include "workshop/api/machines.h"
#include "workshop/api/undo.h"

#include <cups/cups.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

namespace burin::workshop {
namespace {

using Changes = std::map<std::string, std::string>;

void require_held(const PrintJob& job) {
    if (job.outcome != JobOutcome::Held)
        throw HttpError(409, "changed"_code,
                        fmt::format("Job {} is not held any more, so nothing was done to it. It is now {}.", job.id,
                                    outcome_name(job.outcome)));
}

/// Restates what the job means, without a dialog's echoes, so that a value which equals the queue's default counts.
Changes restated(const OpenJob& open, const OptionTable& table) {
    Changes changes;
    try {
        Report unheard;
        const OptionValues meant =
            resolve(open.installed.queue, open.job.options, Origin::Incomplete, unheard).meant;
        for (const auto& given : open.job.options)
            if (const Option* option = table.find(given.first))
                changes[option->name] = unset_value;
        for (const auto& [name, value] : meant)
            changes[name] = value;
        changes[exact_option] = "true";
    } catch (const Error&) {
        // The job stays as it came, so that the option at fault can be mended.
        changes.clear();
    }
    return changes;
}

bool is_refused(const OpenJob& open, const OptionValues::value_type& option) try {
    Report unheard;
    resolve(open.installed.queue, {option}, Origin::Incomplete, unheard);
    return false;
} catch (const Error&) {
    return true;
}

void add_checked(Changes& changes, const OptionValues& typed, const OptionTable& table) {
    for (const auto& [name, value] : typed) {
        if (const Option* option = table.find(name))
            changes[option->name] = value == unset_value ? value : option->checked(value);
        else if (name == "copies" || name == "page-ranges")
            changes[name] = value != unset_value ? value : name == "copies" ? "1" : "1-";
        else
            throw UsageError("The page cannot change {}.", in_quotes(name));
    }
}

/// What to set on the job for the body's "options", and its "reset".
OptionValues changes_in(const Json& body, const OpenJob& open) {
    const OptionTable table(*open.installed.queue.model);
    Changes changes = restated(open, table);
    if (body.value("reset", false)) {
        for (const auto& given : open.job.options)
            if (const Option* option = table.find(given.first);
                option != nullptr || given.first == "copies" || is_refused(open, given))
                changes[option != nullptr ? option->name : given.first] =
                    given.first == "copies" ? "1" : unset_value;
        changes["Material"] = unset_value;
        changes[exact_option] = "true";
    }
    OptionValues typed = options_in(body.value("options", Json::object()));
    OptionValues to_check = typed;
    std::erase_if(to_check, [&](const auto& entry) { return entry.second == unset_value; });
    Report unheard;
    const Settings alone = configure(open.installed.queue, to_check, Origin::Incomplete, unheard);
    // Whoever chooses a material means its values, and not those that were typed before.
    if (std::ranges::any_of(to_check,
                            [](const auto& entry) { return same_ignoring_case(entry.first, "Material"); }) &&
        !alone.material.empty())
        for (const auto& entry : find_material(alone.material).options_for(table.model))
            changes[entry.first] = unset_value;
    add_checked(changes, typed, table);
    return {changes.begin(), changes.end()};
}

/// A material that comes back does not replace the values that have been typed since.
OptionValues changes_for(const Undoing& undo, const OpenJob& open) {
    const OptionTable table(*open.installed.queue.model);
    Changes changes = restated(open, table);
    add_checked(changes, undo.changes, table);
    return {changes.begin(), changes.end()};
}

Json body_of(const Question& question) {
    return question.body.empty() ? Json::object() : Json::parse(question.body);
}

/// So that `burin jobs` does not go on giving the power that the job had.
void restate_account(OpenJob& open, const MadeJob& made) {
    JobAccount& account = open.job.account;
    account.notices = made.notices;
    account.seconds = 0;
    account.message = fmt::format(
        "The job is held, and has been changed. Release it with `burin queue release {}`.", open.job.id);
    for (const Job& part : made.parts) {
        account.seconds += part.summary.seconds;
        account.message += " " + part.summary.describe(*open.installed.queue.model->family);
    }
    OwnedJob(std::to_string(open.job.id), open.job.uuid, cupsUser()).keep(account);
}

/// Refuses the jobs of other printers.
PrintJob own_job(const std::string& number) {
    PrintJob job = find_job(job_number(number));
    queue_for(job, installed_queues());
    return job;
}

} // namespace

Json post_options(const std::string& number, const Question& question) {
    OpenJob open(number);
    require_held(open.job);
    const Json body = body_of(question);
    const Undoing undo = undoing(open.installed.queue, open.job.options, body.value("undo", Json::object()));
    const OptionValues changes = body.contains("undo") ? changes_for(undo, open) : changes_in(body, open);
    const Json altered = alterations(open.installed.queue, open.job.options, changes);
    set_job_options(open.job.id, changes);
    open.job = find_job(open.job.id);
    const MadeJob made(open);
    restate_account(open, made);
    Json view = view_of(open, made, question);
    view["altered"] = altered;
    view["kept"] = undo.kept;
    return view;
}

Json post_release(const std::string& number, const Question& question) {
    const std::string shown = body_of(question).at("shown");
    const OpenJob open(number);
    require_held(open.job);
    const MadeJob made(open);
    if (made.shown != shown)
        throw HttpError(
            409, "changed"_code,
            "The job or its queue has changed since it was shown, so it was not released. Look at it again.");
    if (made.parts.empty())
        throw Error(made.notices[0].code, "{}", made.notices[0].text);
    // The backend checks this against the bytes that it is about to send.
    set_job_options(open.job.id,
                    {{shown_option, fmt::format("{}.{}-{}", made.fingerprint, std::time(nullptr), getpid())}});
    if (open.job.queue != open.installed.name)
        move_job(open.job.id, open.installed.name);
    release_job(open.job.id);
    return Json::object();
}

Json post_hold(const std::string& number, const Question& /*question*/) {
    const PrintJob job = own_job(number);
    if (job.outcome != JobOutcome::Waiting)
        throw HttpError(409, "changed"_code,
                        "Only a job that is waiting for its turn can be held. Cancel it, or stop the machine.");
    hold_job(job.id);
    return Json::object();
}

Json post_cancel(const std::string& number, const Question& /*question*/) {
    cancel_job(own_job(number).id);
    return Json::object();
}

Json post_move(const std::string& number, const Question& question) {
    const OpenJob open(number);
    require_held(open.job);
    const InstalledQueue target = find_queue(body_of(question).at("queue"));
    // What a dialog repeated of this queue's defaults would be news to the other.
    const OptionValues options = changes_in(Json::object(), open);
    if (target.queue.model->family != open.installed.queue.model->family)
        for (const auto& [name, value] : options)
            if (value != unset_value && name.ends_with("Speed"))
                throw UsageError("{} would mean another speed on {}. Reset the job to the queue's defaults first.",
                                 name, target.name);
    set_job_options(open.job.id, options);
    move_job(open.job.id, target.name);
    return Json::object();
}

Json post_again(const std::string& number, const Question& question) {
    const OpenJob open(number);
    OptionValues options = open.job.options;
    std::erase_if(options, [](const auto& option) { return option.first == shown_option; });
    std::ranges::move(changes_in(body_of(question), open), std::back_inserter(options));
    options.emplace_back(hold_option, "true");
    return {{"id", submit_job(open.installed.name, open.job.title, options, open.documents)}};
}

} // namespace burin::workshop
