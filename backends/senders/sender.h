#pragma once

#include "backends/connection.h"
#include "filters/audit/footprint.h"

namespace burin {

/// Carries one job, or one control command, by one family's rules.
class Sender {
public:
    Sender() = default;
    Sender(const Sender&) = delete;
    Sender& operator=(const Sender&) = delete;
    virtual ~Sender() = default;

    /// Sends none of the job.
    virtual void wait_until_ready(std::string_view job, const Footprint& footprint) = 0;
    /// Returns when the job has arrived, or has been run if the machine can tell.
    virtual void send(std::string_view job) = 0;
    /// After `send` has thrown: leaves the machine as safe as its protocol allows, within a few seconds, and says
    /// what to do at the machine.
    virtual std::string wind_down(std::string_view job) = 0;

    /// Sends the bytes of a control command.
    virtual void command(std::string_view bytes) = 0;
    /// The reply, up to but without the first of the `ends`.
    virtual std::string ask(std::string_view bytes, std::string_view ends) = 0;

    /// The bytes of the job that have left.
    size_t sent = 0;
    /// Whether the machine may hold part of a file, which the next job could join.
    bool left_fragment = false;
    /// Whether `wind_down` has failed to halt a machine that it should have.
    bool may_run_on = false;
};

} // namespace burin
