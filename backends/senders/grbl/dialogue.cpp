#include "backends/senders/grbl/dialogue.h"

#include "common/messages/text.h"
#include "filters/grbl/grbl.h"

namespace burin::grbl {

void Dialogue::keep_waiting() {
    if (!winding_down_)
        connection_.check();
}

void Dialogue::write(std::string_view bytes) {
    const Deadline deadline(winding_down_ ? 2 : connection_.machine().stall_seconds);
    for (; !bytes.empty(); keep_waiting()) {
        bytes.remove_prefix(connection_.link().write(bytes));
        if (!bytes.empty() && deadline.passed())
            throw TimedOut("timed-out"_code, "{}", connection_.machine().family->advice.takes_nothing);
    }
}

void Dialogue::listen() {
    constexpr size_t longest_line = 300;
    for (const char byte : connection_.link().read()) {
        heard.restart();
        if (byte == '\n' || partial_.size() == longest_line)
            take(std::string(trimmed(std::exchange(partial_, {}))));
        else
            partial_ += byte;
    }
    keep_waiting();
}

void Dialogue::take(const std::string& line) {
    constexpr size_t most_notes = 1000;
    if (line == "ok" || line.starts_with("error:")) {
        answers.push_back(line);
    } else if (line.starts_with("ALARM:")) {
        alarm = line;
    } else if (std::optional<Status> report = parse_status(line)) {
        report->offset = offset_ = report->offset ? report->offset : offset_;
        overridden = report->overridden ? report->overridden : overridden;
        status = std::move(report);
        ++reports;
        awaited_ = false;
        if (status->work || offset_)
            connection_.publish(status_query, status->text());
    } else if (line.starts_with('$') || (line.starts_with('[') && !line.starts_with("[Machine:"))) {
        if (notes.size() < most_notes)
            notes.push_back(line);
    } else if (!line.empty() && !line.starts_with('>') && !line.starts_with('<')) {
        // Makers change the greeting, so any line of no other kind is taken for one.
        greeted = true;
    }
}

void Dialogue::poll(double seconds) {
    constexpr double lost_after = 2;
    if (asked_.elapsed() < (awaited_ ? lost_after : seconds))
        return;
    write(status_query);
    asked_.restart();
    awaited_ = true;
}

std::optional<Status> Dialogue::fresh_status(double seconds) {
    constexpr double ask_again = 0.6;
    const Deadline deadline(seconds);
    for (const Deadline earlier(ask_again); awaited_ && !earlier.passed();)
        listen();
    for (const size_t before = reports; reports == before;) {
        if (deadline.passed())
            return std::nullopt;
        awaited_ = false;
        poll(0);
        for (const Deadline wait(ask_again); reports == before && !wait.passed();)
            listen();
    }
    return status;
}

bool Dialogue::reset(double seconds) {
    // For half a second after an alarm it hears nothing, not even a reset.
    constexpr double deaf = 0.8;
    constexpr double until_quiet = 0.06;
    for (const Deadline deadline(seconds); !deadline.passed();) {
        greeted = false;
        write(soft_reset);
        for (const Deadline wait(deaf); !greeted && !wait.passed();)
            listen();
        if (!greeted)
            continue;
        while (heard.elapsed() < until_quiet && !deadline.passed())
            listen();
        answers.clear();
        alarm.clear();
        offset_.reset();
        overridden.reset();
        awaited_ = greeted = false;
        return true;
    }
    return false;
}

} // namespace burin::grbl
