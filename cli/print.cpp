#include "cli/print.h"

#include "backends/signals.h"
#include "cli/ctrl_c.h"
#include "cli/target.h"
#include "cli/terminal.h"
#include "common/messages/text.h"

#include "rasterizer/scene/limits.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <thread>

// The commands that follow jobs through CUPS: print and jobs.
namespace burin::cli {
namespace {

std::string_view own_words(const PrintJob& job) {
    return job.message.empty() ? outcome_name(job.outcome) : job.message;
}

/// Ctrl-C cancels the job, as it does with `burin send`.
PrintJob follow_job(int id, const std::vector<InstalledQueue>& queues, bool through_holds) try {
    constexpr std::chrono::milliseconds pause{100};
    std::string said;
    Deadline winding_down(15);
    CtrlCWatch watch(queues[0].name, id);
    if (std::ranges::all_of(queues, &InstalledQueue::stopped))
        say("Waiting. The queue is stopped. Start it with `sudo cupsenable " + queues[0].name + "`.");
    for (bool cancelled = false;; std::this_thread::sleep_for(pause)) {
        PrintJob job = find_job(id);
        const bool held = job.outcome == JobOutcome::Held;
        // The backend's last word comes once it has made the machine safe.
        if (!cancelled || !job.winding_down)
            winding_down.restart();
        else if (!winding_down.passed())
            continue;
        if (job.has_ended() || (held && !through_holds && !cancelled))
            return job;
        if (cancel_signalled() && !std::exchange(cancelled, true)) {
            cancel_job(id);
            watch.stand_down();
        }
        const std::string news = held ? job.message : job.wait ? "Waiting. " + job.wait->text : "";
        if (std::exchange(said, news) != news && !news.empty())
            say(news);
        else if (news.empty())
            show_progress(job.outcome == JobOutcome::Running ? fmt::format("Sent {} %", job.percent)
                                                             : "Waiting for its turn");
    }
} catch (const Error& error) {
    throw Error(error.notice().code, "{} Job {} may be running all the same: `burin machine {} stop` ends it.",
                error.what(), id, queues[0].name);
}

} // namespace

void print_and_report(const Request& request, const std::string& title, const PrintedDocument& document) {
    const std::string name = split(request.queue, '/')[0];
    const std::vector<InstalledQueue> queues = find_queues(name);
    const OptionValues typed = parse_options(request.options);
    // CUPS would let a mistyped name pass as one of its own.
    if (Report unheard; queues.size() == 1)
        configure(queues[0].queue, typed, Origin::QueueMember, unheard);
    OptionValues options = saved_options(request);
    options.insert(options.end(), typed.begin(), typed.end());
    if (request.hold)
        options.emplace_back(hold_option, "true");
    catch_cancel_signals();
    const PrintJob job = follow_job(submit_job(name, title, options, {document}), queues, request.wait);
    const std::vector<Notice>& notices = job.account.notices;
    const bool refused = job.is_refused();
    if (request.json)
        print_json(as_json(job));
    for (const Notice& notice : notices)
        if (!contains(job.message, notice.text))
            say(fmt::format("burin: {}: {}", level_name(notice.level), notice.text));
    if (refused || job.outcome > JobOutcome::Done)
        throw Error("delivery"_code, "Job {} {}. {}", job.id,
                    refused                                ? "was refused"
                    : job.outcome == JobOutcome::BrokenOff ? "broke off"
                                                           : "was cancelled",
                    job.outcome == JobOutcome::Cancelled ? "" : job.message);
    if (!request.json)
        print_line(fmt::format("Job {}: {}", job.id, own_words(job)));
}

void print_command(const Request& request) {
    const std::string title = !request.title.empty() || request.file == "-"
                                  ? request.title
                                  : std::filesystem::path(request.file).filename().string();
    print_and_report(request, title, {read_file(request.file, limits::file_bytes), std::string(any_drawing)});
}

void jobs_command(const Request& request) {
    constexpr int most_ended = 20;
    Json list = Json::array();
    for (const PrintJob& job : jobs_of(find_queues(request.name), most_ended)) {
        list.push_back(as_json(job));
        if (request.json)
            continue;
        print_line(fmt::format("{:<5} {:10} {}  {}  {}  {}", job.id, outcome_name(job.outcome),
                               spoken_time(static_cast<time_t>(job.created)), job.queue, job.user, job.title));
        std::string message = job.message;
        for (const Notice& notice : job.account.notices) {
            print_line(fmt::format("      {}: {}", level_name(notice.level), notice.text));
            if (const size_t at = message.find(notice.text); at != std::string::npos)
                message.erase(at, notice.text.size() + 1);
        }
        if (!message.empty() && job.outcome != JobOutcome::Cancelled)
            print_line("      " + message);
    }
    if (request.json)
        print_json(list);
    else if (list.empty())
        say("There are no jobs.");
}

} // namespace burin::cli
