#include "workshop/shared_replies.h"

#include "workshop/api/api.h"

#include <algorithm>

namespace burin::workshop {

using namespace std::chrono_literals;
using std::chrono::steady_clock;

constexpr auto longest_look = 10s;

Reply SharedStates::get(uid_t user, std::optional<int64_t> patience) {
    constexpr auto fresh_for = 250ms;
    std::unique_lock lock(mutex_);
    Entry& entry = entries_[user];
    if (!entry.look.valid() || (entry.look.wait_for(0s) == std::future_status::ready &&
                                steady_clock::now() - entry.answered > fresh_for)) {
        entry.asked = steady_clock::now();
        entry.look = std::async(std::launch::async, look_for, user, std::ref(entry));
    }
    const std::shared_future<Reply> look = entry.look;
    const steady_clock::time_point asked = entry.asked;
    lock.unlock();
    if (patience && look.wait_until(asked + std::clamp(std::chrono::seconds(*patience), 1s, longest_look)) !=
                        std::future_status::ready)
        throw HttpError(503, "unavailable"_code, "CUPS does not answer.");
    return look.get();
}

Reply SharedStates::look_for(uid_t user, Entry& entry) {
    // A new process learns of a change to the user's groups.
    constexpr auto worker_life = 60s;
    std::unique_ptr<Worker> worker = std::move(entry.worker);
    if (!worker || steady_clock::now() - entry.started > worker_life) {
        worker = std::make_unique<Worker>(user);
        entry.started = steady_clock::now();
    }
    Reply reply = worker->ask({"GET", "/api/state"}, longest_look);
    entry.worker = std::move(worker);
    entry.answered = steady_clock::now();
    return reply;
}

Reply SharedViews::get(uid_t user, const Question& question, const std::function<Reply()>& ask) {
    constexpr auto fresh_for = 2s;
    const std::optional<std::string> job = job_viewed_by(question);
    if (!job)
        return ask();
    const std::tuple key(user, *job, question.parameter("sheet"));
    const std::string wanted = question.method == "GET" ? question.parameter("revision") : "";

    std::unique_lock lock(mutex_);
    std::erase_if(entries_, [&](const auto& each) {
        return each.second.being_made == 0 && steady_clock::now() - each.second.made > fresh_for;
    });
    if (!wanted.empty()) {
        const auto is_made = [&] {
            return entries_[key].reply.revision == wanted && steady_clock::now() - entries_[key].made <= fresh_for;
        };
        finished_.wait(lock, [&] { return is_made() || entries_[key].being_made == 0; });
        if (is_made())
            return entries_[key].reply;
    }
    ++entries_[key].being_made;
    lock.unlock();

    Reply reply;
    try {
        reply = ask();
    } catch (const std::exception& error) {
        reply = reply_to(error);
    }
    lock.lock();
    entries_[key] = {entries_[key].being_made - 1, steady_clock::now(), reply};
    finished_.notify_all();
    return reply;
}

} // namespace burin::workshop
