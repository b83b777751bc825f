#include "simulator/machines/machine.h"

namespace burin {

std::unique_ptr<VirtualMachine> make_virtual_machine(const MachineSettings& machine) {
    return machine.family == Family::Lasersaur ? make_lasersaur() : make_buffered_machine(machine);
}

} // namespace burin
