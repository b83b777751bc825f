#pragma once

#include "common/job/settings.h"

#include <array>
#include <cstdint>

namespace burin::ruida {

/// The plain byte behind each byte on the wire, and the reverse.
struct Cipher {
    explicit Cipher(const MachineSettings& machine);

    std::array<uint8_t, 256> plain{};
    std::array<uint8_t, 256> wire{};
};

} // namespace burin::ruida
