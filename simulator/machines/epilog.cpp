#include "simulator/machines/buffered.h"

#include "common/messages/text.h"

namespace burin::epilog {
namespace {

/// An LPD server that takes one job on each connection.
class Laser : public BufferedMachine {
public:
    using BufferedMachine::BufferedMachine;

    void connected() override {
        if (phase_ == Phase::Data)
            forget();
        phase_ = Phase::Queue;
        line_.clear();
    }

    void receive(std::string_view bytes) override {
        while (!bytes.empty()) {
            const size_t taken =
                phase_ == Phase::Data || phase_ == Phase::Control ? std::min(left_, bytes.size()) : 0;
            if (phase_ == Phase::Data && taken > 0)
                BufferedMachine::receive(bytes.substr(0, taken));
            else
                activity.wire += bytes.substr(0, std::max<size_t>(taken, 1));
            if (taken == 0)
                take(bytes[0]);
            left_ -= taken;
            bytes.remove_prefix(std::max<size_t>(taken, 1));
        }
    }

private:
    enum class Phase { Queue, File, Control, Data, Done };

    void take(char byte) {
        if (phase_ == Phase::Control || phase_ == Phase::Data) {
            // Real ones sometimes answer so for a job that has arrived.
            answer(byte == 0, phase_ == Phase::Data && conditions.old_firmware);
            phase_ = phase_ == Phase::Data ? Phase::Done : Phase::File;
        } else if (byte != '\n') {
            line_ += byte;
        } else if (const std::string line = std::exchange(line_, {}); phase_ == Phase::Queue) {
            answer(line.starts_with('\x02'));
            phase_ = Phase::File;
        } else {
            const std::vector<std::string> words = split(line.substr(std::min<size_t>(1, line.size())), ' ');
            const bool data = line.starts_with('\x03');
            left_ = static_cast<size_t>(std::max<int64_t>(0, parse_integer(words[0]).value_or(0)));
            answer(phase_ == Phase::File && (data || line.starts_with('\x02')) && left_ > 0 && words.size() == 2 &&
                   words[1].starts_with(data ? "dfA" : "cfA"));
            phase_ = data ? Phase::Data : Phase::Control;
        }
    }

    void answer(bool understood, bool refuses = false) {
        if (!understood)
            activity.faults.emplace_back("a step of LPD is wrong");
        output += understood && !refuses ? '\0' : '\1';
    }

    Phase phase_ = Phase::Queue;
    std::string line_;
    size_t left_ = 0;
};

} // namespace

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine) {
    return std::make_unique<Laser>(machine);
}

} // namespace burin::epilog
