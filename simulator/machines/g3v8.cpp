#include "common/messages/text.h"
#include "simulator/machines/buffered.h"

namespace burin::g3v8 {
namespace {

constexpr unsigned length_endpoint = 0x01;
constexpr unsigned permit_endpoint = 0x81;
constexpr size_t largest_chunk = 4096;

/// On USB, it takes a chunk only after it has been told its length and has permitted it.
class Controller : public BufferedMachine {
public:
    using BufferedMachine::BufferedMachine;

    void receive(std::string_view bytes) override {
        awaited_ -= std::min(awaited_, bytes.size());
        BufferedMachine::receive(bytes);
    }

    std::string usb_descriptors() const override {
        return "120110010000004071049909000100000301"
               "09022E00010100800A"
               "0904000004FF000000"
               "07050103100001"
               "07058103100001"
               "07050202400000"
               "07058202400000";
    }

    void usb_reset() override {
        awaited_ = 0;
        asked_ = false;
    }
    size_t usb_permitted() const override { return awaited_; }

    bool usb_signal_out(unsigned endpoint, std::string_view bytes) override {
        if (endpoint != length_endpoint || bytes.size() != 2)
            return false;
        activity.announced.push_back(static_cast<uint8_t>(bytes[0]) * 256U + static_cast<uint8_t>(bytes[1]));
        if (std::exchange(asked_, true) || awaited_ != 0 || activity.announced.back() > largest_chunk)
            activity.faults.emplace_back("a chunk was too long, or was announced before the last was whole");
        return true;
    }

    std::optional<std::string> usb_signal_in(unsigned endpoint) override {
        if (endpoint != permit_endpoint)
            return std::nullopt;
        const bool permits = std::exchange(asked_, false) && !conditions.paused;
        awaited_ = permits ? activity.announced.back() : 0;
        return std::string(permits ? 1 : 0, '\x01');
    }

private:
    bool stores(std::string_view file) const override { return file != "0"; }

    void obey(std::string_view name, std::span<const double> values) override {
        if (name == "ZG" && !values.empty())
            run_file(decimal(values[0]));
    }

    size_t awaited_ = 0;
    bool asked_ = false;
};

} // namespace

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine) {
    return std::make_unique<Controller>(machine);
}

} // namespace burin::g3v8
