#include "backends/device_uri.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <map>

namespace burin {
namespace {

constexpr std::string_view serial_scheme = "burin-serial:";
constexpr std::string_view usb_scheme = "burin-usb:";

std::string_view scheme_of(Network protocol) {
    return protocol == Network::Lpd ? "burin-lpd:" : "burin-udp:";
}

std::optional<unsigned> hexadecimal(std::string_view digits, size_t count) {
    unsigned value = 0;
    const char* end = digits.data() + digits.size();
    if (digits.size() != count || std::from_chars(digits.data(), end, value, 16).ptr != end)
        return std::nullopt;
    return value;
}

/// CUPS's own serial URIs separate their parameters with a plus.
std::map<std::string, std::string> parameters_of(std::string query) {
    std::ranges::replace(query, '+', '&');
    std::map<std::string, std::string> parameters;
    for (const std::string& part : split(query, '&')) {
        const size_t equals = std::min(part.find('='), part.size());
        if (!part.empty() && !parameters
                                  .emplace(lower_case(part.substr(0, equals)),
                                           percent_decoded(part.substr(std::min(equals + 1, part.size()))))
                                  .second)
            throw UsageError("The device URI gives {} twice. Remove one.", in_quotes(part.substr(0, equals)));
    }
    return parameters;
}

Flow flow_named(const std::string& name) {
    static const std::map<std::string, Flow> names{{"none", Flow::None},       {"rtscts", Flow::RtsCts},
                                                   {"hard", Flow::RtsCts},     {"hardware", Flow::RtsCts},
                                                   {"xonxoff", Flow::XonXoff}, {"soft", Flow::XonXoff},
                                                   {"software", Flow::XonXoff}};
    const auto found = names.find(lower_case(name));
    if (found == names.end())
        throw UsageError("flow cannot be {}. Use none, rtscts or xonxoff.", in_quotes(name));
    return found->second;
}

SerialAddress port_at(std::string_view path) {
    while (path.starts_with("//"))
        path.remove_prefix(1);
    return {std::string(path)};
}

SerialAddress serial_address(std::string_view path, const std::string& query) {
    SerialAddress address = port_at(percent_decoded(path));
    if (!address.path.starts_with('/'))
        throw UsageError("A serial device needs its full path, as in burin-serial:/dev/ttyUSB0.");
    for (const auto& [name, value] : parameters_of(query)) {
        if (name == "baud" && parse_integer(value) > 0)
            address.baud = parse_integer(value);
        else if (name == "flow")
            address.flow = flow_named(value);
        else if (!(name == "bits" && value == "8") && !(name == "parity" && value == "none") &&
                 !(name == "stop" && value == "1"))
            throw UsageError("A serial URI cannot have {}. It takes baud=NUMBER and flow=none, rtscts or xonxoff.",
                             in_quotes(name + "=" + value));
    }
    return address;
}

UsbAddress usb_address(std::string_view ids, const std::string& query) {
    ids.remove_prefix(std::min(ids.find_first_not_of('/'), ids.size()));
    ids.remove_suffix(ids.ends_with('/') ? 1 : 0);
    const bool has_two_ids = ids.size() == 9 && contains("-:/", ids.substr(4, 1));
    const auto vendor = has_two_ids ? hexadecimal(ids.substr(0, 4), 4) : std::nullopt;
    const auto product = has_two_ids ? hexadecimal(ids.substr(5), 4) : std::nullopt;
    if (!vendor || !product)
        throw UsageError("A USB URI names the vendor and product ids, as in burin-usb://0471-0999/. `burin "
                         "devices` lists them.");
    UsbAddress address{*vendor, *product};
    for (const auto& [name, value] : parameters_of(query)) {
        if (name == "serial" || name == "port")
            (name == "serial" ? address.serial : address.port) = value;
        else if (name == "status" && value == "ignore")
            address.ignores_status = true;
        else
            throw UsageError("A USB URI cannot have {}. It takes serial, port and status=ignore.", in_quotes(name));
    }
    return address;
}

NetworkAddress network_address(Network protocol, std::string_view uri) {
    constexpr int64_t last_port = 65535;
    std::string_view place = uri.substr(scheme_of(protocol).size());
    place.remove_prefix(place.starts_with("//") ? 2 : place.size());
    place.remove_suffix(place.ends_with('/') ? 1 : 0);
    const size_t colon = std::min(place.find(':'), place.size());
    const std::string host = lower_case(place.substr(0, colon));
    const int64_t port =
        colon == place.size() ? usual_port(protocol) : parse_integer(place.substr(colon + 1)).value_or(0);
    if (host.empty() || host.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_") != std::string::npos ||
        port < 1 || port > last_port)
        throw UsageError("{} does not name a machine. Give its IPv4 address or its name, as in {}//192.168.1.50, "
                         "and a port only if it has an unusual one.",
                         in_quotes(uri), scheme_of(protocol));
    return {protocol, host, static_cast<int>(port)};
}

} // namespace

int usual_port(Network protocol) {
    return protocol == Network::Lpd ? 515 : 50200;
}

Address parse_device_uri(std::string_view uri) {
    const size_t question = std::min(uri.find('?'), uri.size());
    const std::string query(uri.substr(std::min(question + 1, uri.size())));
    if (uri.starts_with('/') && uri.find('\0') == std::string_view::npos)
        return port_at(uri);
    if (uri.starts_with(serial_scheme))
        return serial_address(uri.substr(0, question).substr(serial_scheme.size()), query);
    for (const Network protocol : {Network::Lpd, Network::Udp})
        if (uri.starts_with(scheme_of(protocol)))
            return network_address(protocol, uri);
    if (uri.starts_with(usb_scheme))
        return usb_address(uri.substr(0, question).substr(usb_scheme.size()), query);
    throw UsageError(
        "{} is not the URI of a machine. Use burin-serial:/dev/ttyUSB0, or one that `burin devices` lists.",
        in_quotes(uri));
}

std::string device_uri(const Address& address) {
    if (const auto* remote = std::get_if<NetworkAddress>(&address))
        return fmt::format("{}//{}{}", scheme_of(remote->protocol), remote->host,
                           remote->port == usual_port(remote->protocol) ? "" : fmt::format(":{}", remote->port));
    std::string uri;
    std::vector<std::string> parameters;
    if (const auto* serial = std::get_if<SerialAddress>(&address)) {
        constexpr std::array<const char*, 3> flows{"flow=none", "flow=rtscts", "flow=xonxoff"};
        uri = std::string(serial_scheme) + percent_encoded(serial->path);
        if (serial->baud)
            parameters.push_back(fmt::format("baud={}", *serial->baud));
        if (serial->flow)
            parameters.emplace_back(flows.at(static_cast<size_t>(*serial->flow)));
    } else {
        const auto& usb = std::get<UsbAddress>(address);
        uri = fmt::format("{}//{:04x}-{:04x}/", usb_scheme, usb.vendor, usb.product);
        if (!usb.serial.empty())
            parameters.push_back("serial=" + percent_encoded(usb.serial));
        if (!usb.port.empty())
            parameters.push_back("port=" + percent_encoded(usb.port));
        if (usb.ignores_status)
            parameters.emplace_back("status=ignore");
    }
    return parameters.empty() ? uri : uri + "?" + joined(parameters, "&");
}

std::string percent_encoded(std::string_view text) {
    std::string encoded;
    for (const char c : text) {
        const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '-' && c <= '9') || c == '_';
        encoded += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
    return encoded;
}

std::string percent_decoded(std::string_view text) {
    if (std::optional<std::string> decoded = unescaped(text))
        return std::move(*decoded);
    throw UsageError("The device URI has a % that is not followed by a character's code. Write % as %25.");
}

} // namespace burin
