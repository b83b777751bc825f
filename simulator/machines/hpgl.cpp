#include "simulator/machines/buffered.h"

namespace burin::hpgl {

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine) {
    return std::make_unique<BufferedMachine>(machine);
}

} // namespace burin::hpgl
