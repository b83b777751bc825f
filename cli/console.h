#pragma once

#include "backends/console.h"
#include "cli/terminal.h"

namespace burin::cli {

class TerminalConsole : public DeviceConsole {
public:
    TerminalConsole(const Address& address, const MachineSettings& machine, Supervisor& supervisor, bool yes)
        : DeviceConsole(address, machine, supervisor), yes_(yes) {}

    void confirm(const std::string& action) override {
        if (!yes_)
            cli::confirm(action);
    }

    std::string prompt(const std::string& question) override { return cli::prompt(question); }
    void tell(const std::string& text) override { say(text); }

private:
    bool yes_;
};

} // namespace burin::cli
