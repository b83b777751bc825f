#include "cli/terminal.h"

#include "backends/delivery.h"
#include "backends/signals.h"
#include "common/messages/text.h"

#include <nlohmann/json.hpp>
#include <unistd.h>

#include <iostream>

namespace burin::cli {
namespace {

void write_error(const std::string& text) {
    std::cerr << (isatty(STDERR_FILENO) != 0 ? "\r\x1B[K" : "") + text << std::flush;
}

} // namespace

void print_line(std::string_view text) {
    show_progress("");
    write_all(STDOUT_FILENO, std::string(text) + "\n");
}

void print_json(const Json& value) {
    print_line(value.dump(2, ' ', false, Json::error_handler_t::replace));
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
    std::vector<size_t> widths;
    for (const std::vector<std::string>& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (size_t i = 0; i + 1 < row.size(); ++i)
            widths[i] = std::max(widths[i], row[i].size());
    }
    for (const std::vector<std::string>& row : rows) {
        std::string line;
        for (size_t i = 0; i < row.size(); ++i)
            line += fmt::format("{:{}}", row[i], widths[i] + 2);
        print_line(line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

void say(std::string_view text) {
    constexpr size_t longest = 4000;
    write_error(printable(text, longest) + "\n");
}

void show_progress(std::string_view text) {
    if (isatty(STDERR_FILENO) != 0)
        write_error(std::string(text));
}

Report terminal_report() {
    return Report({show_progress, [](const Notice& notice) {
                       say(fmt::format("burin: {}: {}", level_name(notice.level), notice.text));
                   }});
}

std::string prompt(const std::string& question) {
    write_error(question + " ");
    std::string answer;
    if (!std::getline(std::cin, answer))
        throw Error("not-confirmed"_code, "There was no answer, so nothing more was done.");
    return std::string(trimmed(answer));
}

void confirm(const std::string& action) {
    if (isatty(STDIN_FILENO) == 0)
        throw Error("not-confirmed"_code, "This would {}. Add --yes to confirm.", action);
    const std::string answer = lower_case(prompt(fmt::format("This will {}. Go on? [y/N]", action)));
    if (answer != "y" && answer != "yes")
        throw Error("not-confirmed"_code, "Not confirmed, so nothing more was sent.");
}

TerminalSupervisor::TerminalSupervisor(bool waits) {
    waits_for_absent_machine = waits;
    catch_cancel_signals();
}

bool TerminalSupervisor::cancelled() {
    return cancel_signalled();
}

void TerminalSupervisor::waiting(const Obstacle& obstacle) {
    if (tells_of_waits && !obstacle.text.empty())
        say("Waiting. " + obstacle.text);
}

void TerminalSupervisor::progress(size_t sent, size_t total) {
    if (const size_t percent = percent_sent(sent, total); std::exchange(percent_, percent) != percent)
        show_progress(fmt::format("Sent {} %", percent));
}

void TerminalSupervisor::warn(const std::string& text) {
    say("burin: warning: " + text);
}

} // namespace burin::cli
