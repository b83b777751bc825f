#pragma once

#include "common/system/files.h"
#include "simulator/machines/machine.h"

#include <netinet/in.h>

#include <thread>

namespace burin {

/// Puts a virtual machine on a free port of the loopback interface, with its family's protocol.
class VirtualNetworkPort : public VirtualCable {
public:
    explicit VirtualNetworkPort(const MachineSettings& settings);
    ~VirtualNetworkPort() override;

    std::string uri() const override;
    bool in_use() const override;
    void plug_in() final;
    void unplug() final;

private:
    void serve_stream();
    void serve_datagram();

    bool datagrams_;
    sockaddr_in place_{};
    Descriptor own_;
    Descriptor caller_;
    std::atomic<bool> called_ = false;
    std::atomic<std::chrono::steady_clock::time_point> heard_;
    std::jthread thread_;
};

} // namespace burin
