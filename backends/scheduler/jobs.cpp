#include "backends/scheduler/jobs.h"

#include "backends/scheduler/ipp.h"
#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin {

using namespace ipp;

std::vector<HeldJob> held_jobs(const std::string& queue) {
    ipp::Request request = request_for(IPP_OP_GET_JOBS, "/printers/" + queue);
    ask_for(request, {"job-id", "job-state", "job-name", "job-originating-user-name"});
    std::vector<HeldJob> jobs;
    for (Attributes& job : perform(std::move(request)))
        if (job["job-state"] == std::to_string(IPP_JSTATE_HELD))
            jobs.push_back({std::stoi(job["job-id"]), printable(job["job-originating-user-name"]),
                            printable(job["job-name"])});
    return jobs;
}

void release_job(int id) {
    perform(request_for(IPP_OP_RELEASE_JOB, fmt::format("/jobs/{}", id)), "/jobs/");
}

bool is_paused(const std::string& queue) {
    ipp::Request request = request_for(IPP_OP_GET_PRINTER_ATTRIBUTES, "/printers/" + queue);
    ask_for(request, {"printer-state"});
    std::vector<Attributes> found = perform(std::move(request));
    return !found.empty() && parse_integer(found[0]["printer-state"]) == IPP_PSTATE_STOPPED;
}

OwnedJob::State OwnedJob::state() const {
    ipp::Request request = request_for(IPP_OP_GET_JOB_ATTRIBUTES, "/jobs/" + id_, owner_);
    ask_for(request, {"job-state", "job-uuid"});
    std::vector<Attributes> found = perform(std::move(request));
    if (found.empty() || (found[0].contains("job-uuid") && found[0]["job-uuid"] != uuid_))
        return State::Gone;
    const int64_t state = parse_integer(found[0]["job-state"]).value_or(0);

    return state == IPP_JSTATE_HELD ? State::Held : state > IPP_JSTATE_PROCESSING ? State::Ended : State::Active;
}

void OwnedJob::release() const {
    perform(request_for(IPP_OP_RELEASE_JOB, "/jobs/" + id_, owner_), "/jobs/");
}

JobAccount OwnedJob::account() const try {
    ipp::Request request = request_for(IPP_OP_GET_JOB_ATTRIBUTES, "/jobs/" + id_, owner_);
    ask_for(request, {account_attribute});
    const ipp::Request response = exchange(std::move(request));
    ipp_attribute_t* pieces = ippFindAttribute(response.get(), account_attribute, IPP_TAG_ZERO);
    std::string text;
    for (int i = 0; i < ippGetCount(pieces); ++i)
        text += text_of(pieces, i);
    return JobAccount::from_text(text);
} catch (const Error&) {
    return {};
}

bool OwnedJob::keep(const JobAccount& account) const try {
    // IPP limits the length of each value.
    constexpr size_t longest_value = 1000;
    const std::string text = account.text();
    ipp::Request request = request_for(IPP_OP_SET_JOB_ATTRIBUTES, "/jobs/" + id_, owner_);
    const size_t count = (text.size() + longest_value - 1) / longest_value;
    ipp_attribute_t* pieces = ippAddStrings(request.get(), IPP_TAG_JOB, IPP_TAG_TEXT, account_attribute,
                                            static_cast<int>(count), nullptr, nullptr);
    for (size_t i = 0; i < count; ++i)
        ippSetString(request.get(), &pieces, static_cast<int>(i),
                     text.substr(i * longest_value, longest_value).c_str());
    perform(std::move(request), "/jobs/");
    return true;
} catch (const Error&) {
    return false;
}

void OwnedJob::move_to(const std::string& queue) const {
    ipp::Request request = request_for(IPP_OP_CUPS_MOVE_JOB, "/jobs/" + id_, owner_);
    add_text(request, IPP_TAG_JOB, IPP_TAG_URI, "job-printer-uri", uri_of("/printers/" + queue));
    perform(std::move(request), "/jobs/");
}

int64_t OwnedJob::subscribe() const {
    ipp::Request request = request_for(IPP_OP_CREATE_JOB_SUBSCRIPTIONS, "/", owner_);
    add_text(request, IPP_TAG_SUBSCRIPTION, IPP_TAG_KEYWORD, "notify-pull-method", "ippget");
    add_text(request, IPP_TAG_SUBSCRIPTION, IPP_TAG_KEYWORD, "notify-events", "job-state-changed");
    ippAddInteger(request.get(), IPP_TAG_SUBSCRIPTION, IPP_TAG_INTEGER, "notify-job-id",
                  static_cast<int>(parse_integer(id_).value_or(0)));
    for (Attributes& made : perform(std::move(request), "/jobs/"))
        if (const auto number = parse_integer(made["notify-subscription-id"]))
            return *number;
    throw Error("queue"_code, "CUPS made no subscription.");
}

void OwnedJob::unsubscribe(int64_t subscription) const {
    // After a crash, the number may have gone to somebody else.
    if (last_cause(subscription).number == 0)
        return;
    ipp::Request request = request_for(IPP_OP_CANCEL_SUBSCRIPTION, "/", owner_);
    ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_INTEGER, "notify-subscription-id",
                  static_cast<int>(subscription));
    perform(std::move(request));
}

OwnedJob::Cause OwnedJob::last_cause(int64_t subscription) const {
    ipp::Request request = request_for(IPP_OP_GET_NOTIFICATIONS, "/", owner_);
    ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_INTEGER, "notify-subscription-ids",
                  static_cast<int>(subscription));
    Cause cause;
    // Only the text tells a release from a reprint, a retry or a hold that ran out. cupsd does not translate it.
    bool pending = false;
    for (Attributes& event : perform(std::move(request)))
        if (event["notify-job-id"] == id_ &&
            !std::exchange(pending, event["job-state"] == std::to_string(IPP_JSTATE_PENDING)) && pending)
            cause = {event["notify-text"] == "Job released by user." ? Cause::Kind::Released
                     : event["notify-text"] == "Retrying job on another printer." ||
                             event["notify-text"] == "Stopping job prior to move."
                         ? Cause::Kind::PassedOn
                         : Cause::Kind::Unknown,
                     parse_integer(event["notify-sequence-number"]).value_or(0)};
    return cause;
}

} // namespace burin
