#include "workshop/api/api.h"

#include "common/messages/text.h"
#include "workshop/api/job.h"
#include "workshop/api/machines.h"

#include <nlohmann/json.hpp>

namespace burin::workshop {
namespace {

struct Route {
    std::string_view pattern; ///< A star stands for a queue's name or a job's number.
    bool reads_a_drawing;
    Json (*run)(const std::string& subject, const Question& question);
};

constexpr auto routes = std::to_array<Route>({
    {"GET /api/state", false, get_state},
    {"GET /api/queues/*", false, get_queue},
    {"POST /api/queues/*/jobs", false, post_file},
    {"POST /api/queues/*/machine", false, post_command},
    {"POST /api/queues/*/materials", false, post_material},
    {"GET /api/jobs/*", true, get_view},
    {"GET /api/jobs/*/original", true, get_original},
    {"POST /api/jobs/*/options", true, post_options},
    {"POST /api/jobs/*/release", true, post_release},
    {"POST /api/jobs/*/trace", true, post_trace},
    {"POST /api/jobs/*/hold", false, post_hold},
    {"POST /api/jobs/*/cancel", false, post_cancel},
    {"POST /api/jobs/*/move", false, post_move},
    {"POST /api/jobs/*/again", false, post_again},
});

/// Null if there is none.
const Route* route_of(const Question& question, std::string& subject) {
    constexpr size_t subject_place = 3;
    std::vector<std::string> parts = split(question.path, '/');
    if (parts.size() > subject_place)
        subject = std::exchange(parts[subject_place], "*");
    const auto* found = std::ranges::find(routes, question.method + " " + joined(parts, "/"), &Route::pattern);
    return found != routes.end() ? found : nullptr;
}

bool gives_a_view(const Route* route) {
    return route != nullptr && (route->run == get_view || route->run == post_options);
}

} // namespace

std::optional<std::string> job_viewed_by(const Question& question) {
    std::string subject;
    return gives_a_view(route_of(question, subject)) ? std::optional(subject) : std::nullopt;
}

bool reads_a_drawing(const Question& question) {
    std::string subject;
    const Route* route = route_of(question, subject);
    return route != nullptr && route->reads_a_drawing;
}

Reply answer(const Question& question) {
    try {
        std::string subject;
        const Route* route = route_of(question, subject);
        if (route == nullptr)
            throw HttpError(404, "usage"_code,
                            "There is no such route. The manual's page on the workshop lists them.");
        const Json result = route->run(subject, question);
        return {200, compact(result),
                gives_a_view(route) ? result.at("job").at("revision").get<std::string>() : ""};
    } catch (const Json::exception& error) {
        return reply_to(
            UsageError("The body is not the JSON that this route takes: {}", printable(error.what(), 200)));
    } catch (const std::exception& error) {
        return reply_to(error);
    }
}

} // namespace burin::workshop
