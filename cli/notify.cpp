
#include "backends/scheduler/ipp.h"
#include "backends/scheduler/print_job.h"
#include "cli/request.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/handle.h"

#include <libnotify/notify.h>

#include <thread>

// Tells whoever printed what became of the job, since the app that printed it never does.
namespace burin::cli {
namespace {

using Popup = Handle<NotifyNotification, g_object_unref>;

struct News {
    std::string headline;
    bool urgent = false;
    std::string body;
};

std::optional<News> news_of(const PrintJob& job) {
    const Level gravest = job.account.notices.empty() ? Level::Note : job.account.notices[0].level;
    const bool doubted = gravest == Level::Doubt;
    const auto news = [&](std::string_view what, const std::string& body) {
        return News{fmt::format("{}{}", what, doubted ? ", with a doubt" : ""), doubted, body};
    };
    switch (job.outcome) {
    case JobOutcome::Held: return job.is_refused() ? News{"Refused", true, job.message} : news("Held", job.message);
    case JobOutcome::Stored: return news("Stored", job.message);
    case JobOutcome::Done: return news("Done", job.message);
    case JobOutcome::Refused: return News{"Refused", true, job.message};
    case JobOutcome::BrokenOff: return News{"Broken off", true, job.message};
    case JobOutcome::Running:
        return job.wait  ? std::optional(news("Waiting", job.wait->text))
               : doubted ? std::optional(news("Running", texts_of(job.account.notices)))
                         : std::nullopt;
    default: return std::nullopt;
    }
}

/// A title or a layer's name must not be taken for markup.
std::string as_body(const std::string& text) {
    GList* abilities = notify_get_server_caps();
    bool reads_markup = false;
    for (const GList* each = abilities; each != nullptr; each = each->next)
        reads_markup = reads_markup || std::string_view(static_cast<const char*>(each->data)) == "body-markup";
    g_list_free_full(abilities, g_free);
    return reads_markup ? Handle<char, g_free>(g_markup_escape_text(text.c_str(), -1)).get() : text;
}

class Announcer {
public:
    /// What has happened before the first call is no news.
    void look(const std::vector<PrintJob>& jobs) {
        std::map<std::string, Told> kept;
        for (const PrintJob& job : jobs) {
            if (job.user != cupsUser())
                continue;
            Told& told = kept[job.uuid] = std::move(told_[job.uuid]);
            const std::optional<News> news = news_of(job);
            // A cancelled job's last message comes only once its machine is safe.
            const bool may_change = job.outcome == JobOutcome::Held || job.outcome == JobOutcome::BrokenOff;
            const std::string key = news ? news->headline + (may_change ? job.message : "") : "";
            if (news && told.key != key && (first_ || show(job, *news, told.popup)))
                told.key = key;
        }
        told_ = std::move(kept);
        first_ = false;
    }

private:
    struct Told {
        std::string key;
        Popup popup; ///< Later news of a job takes the place of earlier.
    };

    static bool show(const PrintJob& job, const News& news, Popup& popup) {
        const std::string summary = fmt::format("{}: {} on {}", news.headline, printable(job.title, 60), job.queue);
        const std::string body = as_body(news.body);
        if (!popup)
            popup.reset(notify_notification_new("", "", ""));
        notify_notification_update(popup.get(), summary.c_str(), body.c_str(),
                                   news.urgent ? "dialog-warning" : "printer");
        notify_notification_set_urgency(popup.get(), news.urgent ? NOTIFY_URGENCY_CRITICAL : NOTIFY_URGENCY_NORMAL);
        return notify_notification_show(popup.get(), nullptr) != 0;
    }

    std::map<std::string, Told> told_;
    bool first_ = true;
};

} // namespace

void notify_command(const Request& /*request*/) {
    // Most computers have no cutter, and their cupsd may sleep meanwhile.
    constexpr std::chrono::seconds without_queues{120};
    constexpr std::chrono::seconds with_queues{1};
    constexpr int most_ended = 10;
    const Handle<GDBusConnection, g_object_unref> session(g_bus_get_sync(G_BUS_TYPE_SESSION, nullptr, nullptr));
    if (!session || notify_init("Burin") == 0)
        throw Error("system"_code, "There is no desktop to tell. Run this within a desktop session.");
    ipp::never_ask_for_a_password();
    Announcer announcer;
    while (g_dbus_connection_is_closed(session.get()) == 0) {
        std::chrono::seconds pause = with_queues;
        try {
            const std::vector<InstalledQueue> queues = installed_queues();
            announcer.look(jobs_of(queues, most_ended));
            pause = queues.empty() ? without_queues : with_queues;
        } catch (const Error&) {
            pause = 5 * with_queues;
        }
        std::this_thread::sleep_for(pause);
    }
}

} // namespace burin::cli
