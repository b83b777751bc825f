#include "filters/ruida/wire.h"

#include "common/families/ruida.h"

namespace burin::ruida {
namespace {

unsigned with_ends_swapped(unsigned byte) {
    return (byte & 0x7EU) | (byte & 0x80U) >> 7U | (byte & 1U) << 7U;
}

} // namespace

std::string scrambled(std::string_view plain, const MachineSettings& machine) {
    const unsigned key = machine.own<Installation>().key;
    std::string wire(plain);
    for (char& byte : wire)
        byte = static_cast<char>((with_ends_swapped(static_cast<uint8_t>(byte)) ^ key) + 1);
    return wire;
}

std::string unscrambled(std::string_view wire, const MachineSettings& machine) {
    const unsigned key = machine.own<Installation>().key;
    std::string plain(wire);
    for (char& byte : plain)
        byte = static_cast<char>(with_ends_swapped(static_cast<uint8_t>(byte - 1) ^ key));
    return plain;
}

std::string septets(int64_t value, int count) {
    std::string bytes;
    for (int group = count - 1; group >= 0; --group)
        bytes += static_cast<char>(value >> (7 * group) & 0x7F);
    return bytes;
}

std::string read_of(int64_t address) {
    return std::string("\xDA\x00", 2) + septets(address, 2);
}

int64_t value_in(std::string_view reply, int64_t address) {
    if (reply.size() != read_reply_size || !reply.starts_with("\xDA\x01" + septets(address, 2)))
        fail_reply(reply);
    int64_t value = 0;
    for (const char group : reply.substr(4))
        value = value << 7U | (group & 0x7F);
    // A negative one may have 32 bits or 35.
    return static_cast<int32_t>(value);
}

} // namespace burin::ruida
