#include "backends/cups/release.h"

#include "backends/privileges.h"
#include "common/messages/text.h"

namespace burin {

Release::Release(const CupsJob& job, const Journal& journal)
    : job_(job), journal_(journal), owned_(job.id, job.uuid, job.user) {
    if (const auto text = journal.read(release_entry, job.uuid)) {
        std::vector<std::string> fields = split(*text, '/');
        fields.resize(8);
        const auto number = [&](size_t field) { return parse_integer(fields[field]).value_or(0); };
        entry_ = {fields[0] != "0", number(1), number(2), number(3) != 0,
                  number(4),        fields[5], fields[6], fields[7]};
    }
    entry_.held = entry_.held || journal.read(held_entry, job.uuid + job.queue);
    if (entry_.subscription == 0)
        return;
    using Kind = OwnedJob::Cause::Kind;
    OwnedJob::Cause cause;
    try {
        // A policy may ask who we are.
        const AsRoot rights;
        cause = owned_.last_cause(entry_.subscription);
    } catch (const Error&) {
        cause = {};
    }
    given_ = cause.number > entry_.used &&
             (cause.kind == Kind::Released || (cause.kind == Kind::PassedOn && entry_.carried));
    entry_.used = std::max(entry_.used, cause.number);
    entry_.carried = false;
    save();
}

void Release::save() const {
    journal_.write(release_entry, job_.uuid,
                   fmt::format("{:d}/{}/{}/{:d}/{}/{}/{}/{}", entry_.held, entry_.subscription, entry_.used,
                               entry_.carried, entry_.since, entry_.trouble, entry_.queue, entry_.first));
}

bool Release::answers(const Trouble& trouble) const {
    return given_ && trouble.id == entry_.trouble;
}

bool Release::has_gone_round(double seconds) const {
    // The first member may have been paused since.
    constexpr double longest_round = 60;
    // A clock that has been set back ends the wait too.
    const double passed = std::abs(static_cast<double>(std::time(nullptr) - entry_.since));
    return entry_.since > 0 && passed >= seconds + (entry_.first == job_.queue ? 0 : longest_round);
}

std::string Release::hold(const std::optional<Trouble>& trouble, const std::string& queue) {
    const int64_t earlier = entry_.subscription;
    entry_ = {.held = true, .trouble = trouble ? trouble->id : "", .queue = queue};
    save();
    try {
        const AsRoot rights;
        entry_.subscription = owned_.subscribe();
        if (earlier != 0 && earlier != entry_.subscription)
            owned_.unsubscribe(earlier);
    } catch (const Error& error) {
        if (entry_.subscription == 0)
            return fmt::format("Burin cannot follow this job, and may hold it once more. {} Check MaxSubscriptions "
                               "and the policy in cupsd.conf. ",
                               error.what());
    }
    save();
    return {};
}

bool Release::move_to_its_queue() {
    pass_on();
    try {
        const AsRoot rights;
        owned_.move_to(entry_.queue);
        return true;
    } catch (const Error&) {
        return false;
    }
}

void Release::pass_on() {
    entry_.carried = given_;
    if (entry_.since == 0) {
        entry_.since = started_;
        entry_.first = job_.queue;
    }
    save();
}

} // namespace burin
