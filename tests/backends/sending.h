#pragma once

#include "backends/delivery.h"
#include "tests/support/workshop.h"

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <future>

// A sender on a thread of its own, without CUPS.
namespace burin::test {

using End = Delivery::End;

struct Sending : Supervisor {
    Sending(const char* model, const std::string& uri, std::string bytes, const std::string& options = "")
        : machine(settings_for(model, options).machine), job(std::move(bytes)),
          result(std::async(std::launch::async, [this, uri] {
              thread = pthread_self();
              return deliver(job, footprint_of(job, machine), parse_device_uri(uri), machine, *this);
          })) {}

    ~Sending() override {
        cancel = true;
        if (result.valid())
            result.wait();
    }

    bool cancelled() override { return cancel; }
    void warn(const std::string& text) override { warnings += text; }

    void waiting(const Obstacle& obstacle) override {
        const std::lock_guard lock(mutex);
        reasons = joined(obstacle.reasons, ",");
    }

    bool waits_for(std::string_view reason) {
        return eventually([&] {
            const std::lock_guard lock(mutex);
            return contains(reasons, reason);
        });
    }

    MachineSettings machine;
    std::string job;
    std::atomic<bool> cancel = false;
    std::atomic<pthread_t> thread;
    std::mutex mutex;
    std::string reasons;
    std::string warnings;
    std::future<Delivery> result;
};

/// Passes bytes between a sender and a machine, and changes those that the sender writes.
class BadCable {
public:
    BadCable(const std::string& machine_uri, std::function<void(std::string&)> damage)
        : near_(posix_openpt(O_RDWR | O_NOCTTY)),
          far_(open(machine_uri.substr(machine_uri.find(':') + 1).c_str(), O_RDWR | O_NOCTTY)) {
        unlockpt(near_.get());
        termios raw{};
        cfmakeraw(&raw);
        tcsetattr(far_.get(), TCSANOW, &raw);
        thread_ = std::jthread([this, damage = std::move(damage)](const std::stop_token& stop) {
            while (!stop.stop_requested()) {
                std::array<pollfd, 2> ends{{{near_.get(), POLLIN, 0}, {far_.get(), POLLIN, 0}}};
                poll(ends.data(), 2, 5);
                for (size_t side = 0; side < 2; ++side) {
                    std::string bytes(256, 0);
                    bytes.resize((ends.at(side).revents & POLLIN) != 0
                                     ? std::max<ssize_t>(0, read(ends.at(side).fd, bytes.data(), bytes.size()))
                                     : 0);
                    if (side == 0)
                        damage(bytes);
                    write_all(ends.at(1 - side).fd, bytes);
                }
            }
        });
    }

    std::string uri() const { return std::string("burin-serial:") + ptsname(near_.get()); }

private:
    Descriptor near_;
    Descriptor far_;
    std::jthread thread_;
};

} // namespace burin::test
