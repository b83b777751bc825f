#pragma once

#include "tests/backends/sending.h"

namespace burin::test {

/// Gives the firmware a line, as its owner would from a terminal.
inline void type_into(VirtualPort& machine, const std::string& line) {
    machine.with_machine([&](VirtualMachine& firmware) {
        firmware.receive(line + "\n");
        firmware.advance(60);
        firmware.take_output();
        firmware.activity.executed.clear();
    });
}

} // namespace burin::test
