#pragma once

#include "backends/connection.h"
#include "filters/audit/footprint.h"

namespace burin {

/// How a delivery ended.
struct Delivery {
    enum class End {
        Done,
        Unreachable, ///< The machine or the computer was not ready, and may be later.
        Cancelled,
        Stopped, ///< By `burin machine stop`.
        Failed,
        Unchecked, ///< Somebody must look at the machine first.
    };

    End end = End::Done;
    bool began = false; ///< Whether any byte of the job may have left. If so it must not be tried again.
    bool left_fragment = false;
    std::string message; ///< Unless done: why, how far it got, and what to do at the machine.
    std::optional<Trouble> trouble;
};

/// Sends a job that has been audited, once.
Delivery deliver(std::string_view job, const Footprint& footprint, const Address& address,
                 const MachineSettings& machine, Supervisor& supervisor);

size_t percent_sent(size_t sent, size_t total);
/// "About 1200 of 4800 bytes (25 %) had been sent."
std::string how_far(size_t sent, size_t total);

} // namespace burin
