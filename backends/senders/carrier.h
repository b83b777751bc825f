#pragma once

#include "backends/senders/sender.h"

namespace burin {

struct ClaimedUsb;

/// How a family's bytes travel.
struct Carrier {
    std::unique_ptr<Sender> (*sender)(Connection& connection);
    /// For a family with a USB protocol of its own.
    std::unique_ptr<Link> (*usb_link)(ClaimedUsb usb) = nullptr;
};

const Carrier& carrier_of(const Family& family);

template <typename Kind>
std::unique_ptr<Sender> sender_of_kind(Connection& connection) {
    return std::make_unique<Kind>(connection);
}

inline std::unique_ptr<Sender> make_sender(Connection& connection) {
    return carrier_of(*connection.machine().family).sender(connection);
}

} // namespace burin
