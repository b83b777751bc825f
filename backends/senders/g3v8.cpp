#include "filters/g3v8/g3v8.h"
#include "backends/senders/stream.h"
#include "backends/usb_link.h"

#include <thread>

namespace burin::g3v8 {
namespace {

/// Each chunk is announced with its length, and sent once the controller permits it.
class ChunkLink : public UsbLink {
public:
    using UsbLink::UsbLink;

    ~ChunkLink() override {
        // No source announces a chunk while another is open, without a reset between.
        if (announced_ + permitted_ > 0)
            reset_device();
    }

    bool accepts(size_t size) override {
        using namespace std::chrono_literals;
        if (permitted_ > 0)
            return true;
        // A chunk is announced again only after a refusal. After silence, both announcements might be granted.
        if (announced_ == 0 && Clock::now() >= announce_at_) {
            announced_ = std::min(size, largest_chunk);
            const std::string length{static_cast<char>(announced_ / 256), static_cast<char>(announced_ % 256)};
            if (send(libusb_interrupt_transfer, length_endpoint, length) != length.size()) {
                announced_ = 0;
                return false;
            }
        }
        if (announced_ == 0) {
            std::this_thread::sleep_for(link_patience);
        } else if (const auto reply = receive(libusb_interrupt_transfer, permit_endpoint, 1)) {
            permitted_ = reply == "\x01" ? announced_ : 0;
            announced_ = 0;
            announce_at_ = Clock::now() + (permitted_ > 0 ? 0ms : 250ms);
        }
        return permitted_ > 0;
    }

    size_t write(std::string_view message) override {
        const size_t sent =
            accepts(message.size()) ? send(libusb_bulk_transfer, data_endpoint, message.substr(0, permitted_)) : 0;
        permitted_ -= sent;
        return sent;
    }

    bool drained() override { return true; }
    size_t owed() const override { return permitted_ + announced_; }

private:
    using Clock = std::chrono::steady_clock;

    static constexpr size_t largest_chunk = 4096;
    static constexpr uint8_t length_endpoint = 0x01;
    static constexpr uint8_t permit_endpoint = 0x81;
    static constexpr uint8_t data_endpoint = 0x02;

    size_t announced_ = 0;
    size_t permitted_ = 0;
    Clock::time_point announce_at_;
};

class FileSender : public StreamSender {
public:
    using StreamSender::StreamSender;

private:
    std::vector<size_t> message_ends(const Footprint& footprint) const override {
        std::vector<size_t> ends;
        ends.reserve(footprint.files.size());
        for (const Footprint::File& file : footprint.files)
            ends.push_back(file.closed_at + std::string_view("ZED;").size());
        return ends;
    }

    std::string take_back_start(std::string_view job) override {
        left_fragment = sent < job.size() || !finish(job, sent, realtime("ZQ;"));
        return left_fragment
                   ? "The file is stored, but the order to start it is not whole. Switch the laser off and on."
                   : "The laser had been started, and has been told to stop.";
    }
};

std::unique_ptr<Link> chunk_link(ClaimedUsb usb) {
    return std::make_unique<ChunkLink>(std::move(usb));
}

} // namespace

extern const Carrier carrier{sender_of_kind<FileSender>, chunk_link};

} // namespace burin::g3v8
