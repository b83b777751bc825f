#include "filters/audit/decoders/ruida.h"
#include "simulator/machines/buffered.h"

namespace burin::ruida {
namespace {

/// Runs a job as it arrives. Orders and questions are taken out of the stream first, and obeyed at once.
class Controller : public BufferedMachine {
public:
    explicit Controller(const MachineSettings& machine)
        : BufferedMachine(machine), settings_(machine), cipher_(machine) {}

    /// It has room for a large job, and takes orders while it works.
    size_t room() const override { return 1U << 16U; }

    void receive(std::string_view bytes) override {
        activity.wire += bytes;
        for (const char byte : bytes) {
            held_ += byte;
            const unsigned first = plain(0);
            const bool reads = first == 0xDA && (held_.size() < 2 || plain(1) == 0);
            if ((first == 0xD8 && held_.size() < 2) || (reads && held_.size() < 4))
                continue;
            if (reads)
                answer(plain(2) << 8U | plain(3));
            else if (first != 0xD8 || !follow_order(plain(1)))
                waiting_ += held_;
            held_.clear();
        }
        advance(0);
    }

    void advance(double seconds) override {
        BufferedMachine::advance(paused_ ? 0 : seconds);
        while (!waiting_.empty() && !paused_ && BufferedMachine::room() > 0) {
            const std::string part = waiting_.substr(0, BufferedMachine::room());
            waiting_.erase(0, part.size());
            BufferedMachine::receive(part);
            activity.wire.resize(activity.wire.size() - part.size());
        }
        activity.busy = activity.busy || !waiting_.empty();
        activity.tool_on = in_file() && !paused_;
    }

    std::vector<std::string> receive_datagram(std::string_view bytes) override {
        constexpr unsigned accepted = 0xCC, refused = 0xCD, alive = 0xCE, repeat = 0xCF;
        constexpr size_t longest = 2 + 1470;
        const auto word = [&](unsigned code) { return std::string(1, static_cast<char>(cipher_.wire.at(code))); };
        if (bytes.empty())
            return {word(alive)};
        unsigned sum = 0;
        for (const char byte : bytes.substr(std::min<size_t>(2, bytes.size())))
            sum += static_cast<uint8_t>(byte);
        if (bytes.size() < 3 || bytes.size() > longest ||
            (sum & 0xFFFFU) != (static_cast<uint8_t>(bytes[0]) * 256U + static_cast<uint8_t>(bytes[1]))) {
            activity.faults.emplace_back("a datagram has the wrong size or sum");
            return {word(refused)};
        }
        if (conditions.garbles > 0 && bytes.size() > 100) {
            --conditions.garbles;
            return {word(repeat)};
        }
        receive(bytes.substr(2));
        std::vector<std::string> replies{word(accepted), take_output()};
        std::erase(replies, "");
        return conditions.silent && in_file() ? std::vector<std::string>() : replies;
    }

private:
    unsigned plain(size_t index) const { return cipher_.plain.at(static_cast<uint8_t>(held_[index])); }

    bool follow_order(unsigned code) {
        const std::map<unsigned, const char*> names{
            {0x01, "stop"}, {0x02, "pause"}, {0x03, "resume"}, {0x2A, "home"}};
        if (!names.contains(code))
            return false;
        advance(0);
        activity.events.emplace_back(names.at(code));
        paused_ = code == 0x02;
        if (code == 0x01) {
            waiting_.clear();
            forget();
        }
        if (code == 0x2A)
            activity.head = zero();
        return true;
    }

    Point zero() const {
        return {settings_.flip_x ? settings_.bed_width : 0, settings_.flip_y ? settings_.bed_height : 0};
    }

    void answer(unsigned address) {
        advance(0);
        const Point head = activity.head - zero();
        const std::map<unsigned, double> memory{{0x0400, activity.busy || in_file() ? 1 : 0},
                                                {0x0421, std::abs(head.x) * 1000},
                                                {0x0431, std::abs(head.y) * 1000},
                                                {0x0026, settings_.bed_width * 1000},
                                                {0x0036, settings_.bed_height * 1000}};
        const auto value = static_cast<uint64_t>(memory.contains(address) ? std::llround(memory.at(address)) : 0);
        for (const unsigned byte : {0xDAU, 0x01U, address >> 8U, address & 0xFFU})
            output += static_cast<char>(cipher_.wire.at(byte));
        for (int shift = 28; shift >= 0; shift -= 7)
            output += static_cast<char>(cipher_.wire.at(value >> shift & 0x7FU));
    }

    MachineSettings settings_;
    Cipher cipher_;
    std::string held_; ///< What may be the start of an order.
    std::string waiting_;
    bool paused_ = false;
};

} // namespace

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine) {
    return std::make_unique<Controller>(machine);
}

} // namespace burin::ruida
