#pragma once

#include "backends/connection.h"

namespace burin {

/// Carries a job by one family's rules.
class Sender {
public:
    Sender() = default;
    Sender(const Sender&) = delete;
    Sender& operator=(const Sender&) = delete;
    virtual ~Sender() = default;

    /// Sends none of the job.
    virtual void wait_until_ready(std::string_view job) = 0;
    /// Returns when the job has arrived, or on a Lasersaur when it has been run.
    virtual void send(std::string_view job) = 0;
    /// After `send` has thrown: leaves the machine as safe as its protocol allows, within a few seconds, and says
    /// what to do at the machine.
    virtual std::string wind_down(std::string_view job) = 0;

    /// The bytes of the job that have left.
    size_t sent = 0;
    /// Whether the machine may hold part of a file, which the next job could join.
    bool left_fragment = false;
};

/// For the machines that take a plain stream.
std::unique_ptr<Sender> make_stream_sender(Connection& connection);
/// Writes all of a short message, and waits until it has left.
void send_message(Connection& connection, std::string_view message);

} // namespace burin
