#include "simulator/machines/buffered.h"

#include "common/text.h"

namespace burin::epilog {
namespace {

/// An LPD server that takes one job on each connection.
class Laser : public BufferedMachine {
public:
    using BufferedMachine::BufferedMachine;

    void connected() override {
        if (step_ == Step::Data)
            forget();
        step_ = Step::Queue;
        line_.clear();
    }

    void receive(std::string_view bytes) override {
        while (!bytes.empty()) {
            const size_t taken = step_ == Step::Data || step_ == Step::Control ? std::min(left_, bytes.size()) : 0;
            if (step_ == Step::Data && taken > 0)
                BufferedMachine::receive(bytes.substr(0, taken));
            else
                record.wire += bytes.substr(0, std::max<size_t>(taken, 1));
            if (taken == 0)
                take(bytes[0]);
            left_ -= taken;
            bytes.remove_prefix(std::max<size_t>(taken, 1));
        }
    }

private:
    enum class Step { Queue, File, Control, Data, Done };

    void take(char byte) {
        if (step_ == Step::Control || step_ == Step::Data) {
            // Real ones sometimes answer so for a job that has arrived.
            answer(byte == 0, step_ == Step::Data && conditions.old_firmware);
            step_ = step_ == Step::Data ? Step::Done : Step::File;
        } else if (byte != '\n') {
            line_ += byte;
        } else if (const std::string line = std::exchange(line_, {}); step_ == Step::Queue) {
            answer(line.starts_with('\x02'));
            step_ = Step::File;
        } else {
            const std::vector<std::string> words = split(line.substr(std::min<size_t>(1, line.size())), ' ');
            const bool data = line.starts_with('\x03');
            left_ = static_cast<size_t>(std::max<int64_t>(0, parse_integer(words[0]).value_or(0)));
            answer(step_ == Step::File && (data || line.starts_with('\x02')) && left_ > 0 && words.size() == 2 &&
                   words[1].starts_with(data ? "dfA" : "cfA"));
            step_ = data ? Step::Data : Step::Control;
        }
    }

    void answer(bool understood, bool refuses = false) {
        if (!understood)
            record.faults.emplace_back("a step of LPD is wrong");
        output += understood && !refuses ? '\0' : '\1';
    }

    Step step_ = Step::Queue;
    std::string line_;
    size_t left_ = 0;
};

} // namespace

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine) {
    return std::make_unique<Laser>(machine);
}

} // namespace burin::epilog
