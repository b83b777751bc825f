#pragma once

#include "backends/connection.h"
#include "common/messages/json.h"
#include "common/messages/report.h"

// Results go to standard output. Everything else goes to standard error.
namespace burin::cli {

void print_line(std::string_view text);
void print_json(const Json& value);
/// Rows in aligned columns.
void print_table(const std::vector<std::vector<std::string>>& rows);

void say(std::string_view text);
/// A line that the next message replaces. It is shown only on a terminal.
void show_progress(std::string_view text);
/// Prints notices and shows progress.
Report terminal_report();

/// Refuses unless the user types "yes" at a terminal.
void confirm(const std::string& action);
std::string prompt(const std::string& question);

class TerminalSupervisor : public Supervisor {
public:
    explicit TerminalSupervisor(bool waits);

    bool cancelled() override;
    bool answers(const Trouble& trouble) override {
        return goes_on || trouble.id == checked || (only_looks && !trouble.fragment);
    }
    void waiting(const Obstacle& obstacle) override;
    void progress(size_t sent, size_t total) override;
    void warn(const std::string& text) override;

    bool tells_of_waits = true;
    bool goes_on = false;               ///< Whatever the trouble.
    std::optional<std::string> checked; ///< The trouble that somebody has seen to.
    bool only_looks = false;            ///< Does no work on the material.

private:
    size_t percent_ = 0;
};

} // namespace burin::cli
