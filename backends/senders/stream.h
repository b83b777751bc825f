#pragma once

#include "backends/senders/carrier.h"

namespace burin {

/// For the machines that take a plain stream.
class StreamSender : public Sender {
public:
    explicit StreamSender(Connection& connection)
        : connection_(connection), link_(connection.link()), machine_(connection.machine()) {}

    void wait_until_ready(std::string_view job, const Footprint& footprint) override;
    void send(std::string_view job) override;
    std::string wind_down(std::string_view job) override;
    void command(std::string_view bytes) override;
    std::string ask(std::string_view bytes, std::string_view ends) override;

protected:
    /// Where the job is divided into messages. No write spans two.
    virtual std::vector<size_t> message_ends(const Footprint& /*footprint*/) const { return {}; }
    /// Winds down a job whose order to start the machine is on its way.
    virtual std::string take_back_start(std::string_view job);
    /// Sends the job up to `end` and then `tail`, whether or not the job is cancelled. False if it did not all
    /// leave.
    bool finish(std::string_view job, size_t end, std::string_view tail);

    const MachineSettings& machine() const { return machine_; }

private:
    Connection& connection_;
    Link& link_;
    const MachineSettings& machine_;
    std::vector<size_t> ends_;
};

} // namespace burin
