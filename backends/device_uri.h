#pragma once

#include "common/families/family.h"

#include <optional>
#include <string>
#include <variant>

namespace burin {

/// burin-serial:/dev/ttyUSB0?baud=9600&flow=rtscts. The model supplies what is left out.
struct SerialAddress {
    std::string path;
    std::optional<int64_t> baud;
    std::optional<Flow> flow;
};

/// burin-usb://0471-0999/?serial=A1, or ?port=1-1.2 for devices that have no serial number.
struct UsbAddress {
    unsigned vendor = 0;
    unsigned product = 0;
    std::string serial;
    std::string port;
    bool ignores_status = false; ///< ?status=ignore, for a parallel cable whose lines never say "ready".
};

/// burin-lpd://HOST[:PORT] or burin-udp://HOST[:PORT].
struct NetworkAddress {
    Network protocol = Network::None;
    std::string host;
    int port = 0;
};

int usual_port(Network protocol);

using Address = std::variant<SerialAddress, UsbAddress, NetworkAddress>;

inline constexpr std::string_view preview_scheme = "burin-preview:";

Address parse_device_uri(std::string_view uri);
std::string device_uri(const Address& address);

std::string percent_encoded(std::string_view text);
std::string percent_decoded(std::string_view text);

} // namespace burin
