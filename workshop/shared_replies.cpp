#include "workshop/shared_replies.h"

#include "workshop/api/api.h"

namespace burin::workshop {

using namespace std::chrono_literals;
using std::chrono::steady_clock;

Reply SharedStates::get(uid_t user) {
    constexpr auto fresh_for = 250ms;
    // A new process learns of a change to the user's groups.
    constexpr auto worker_life = 60s;
    Entry& entry = entry_of(user);
    const std::lock_guard lock(entry.mutex);
    if (steady_clock::now() - entry.asked < fresh_for)
        return entry.reply;
    std::unique_ptr<Worker> worker = std::move(entry.worker);
    if (!worker || steady_clock::now() - entry.started > worker_life) {
        worker = std::make_unique<Worker>(user);
        entry.started = steady_clock::now();
    }
    entry.reply = worker->ask({"GET", "/api/state"}, 10s);
    entry.worker = std::move(worker);
    entry.asked = steady_clock::now();
    return entry.reply;
}

SharedStates::Entry& SharedStates::entry_of(uid_t user) {
    const std::lock_guard lock(mutex_);
    return entries_[user];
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
