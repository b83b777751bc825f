#include "simulator/machines/machine.h"

#include "common/families/list.h"

namespace burin {

std::string VirtualMachine::usb_descriptors() const {
    // 1209:0001 is the id that pid.codes sets aside for testing.
    return "120110010000004009120100000100000301"
           "09022000010100800A"
           "090400000207010200"
           "07050202400000"
           "07058202400000";
}

#define DECLARE(id)                                                                                                \
    namespace id {                                                                                                 \
    std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine);                               \
    }
BURIN_FAMILIES(DECLARE)
#undef DECLARE

std::unique_ptr<VirtualMachine> make_virtual_machine(const MachineSettings& machine) {
#define ENTRY(id) &id::virtual_machine,
    constexpr std::array all{BURIN_FAMILIES(ENTRY)};
#undef ENTRY
    return all.at(index_of(*machine.family))(machine);
}

} // namespace burin
