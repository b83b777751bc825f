#include "simulator/machines/machine.h"

#include "common/messages/text.h"

#include <fmt/core.h>

#include <deque>
#include <map>

// LasaurGrbl 14.11b, with the faults that the real firmware shows under a simulator and that its wiki leaves out.
namespace burin::lasersaur {
namespace {

constexpr size_t ring_size = 254;
constexpr size_t chunk_size = 16;
constexpr size_t longest_line = 78;
constexpr size_t queue_size = 15;
constexpr Point power_on_position{5, 5};
constexpr Point steps_per_mm{88.888889, 90.909091};
constexpr double homing_speed = 17;

class Lasersaur : public VirtualMachine {
public:
    /// Nothing holds the sender back but the ready byte.
    size_t room() const override { return ring_size * 16; }

    void receive(std::string_view bytes) override {
        activity.wire += bytes;
        for (const char byte : bytes) {
            if (byte == '!')
                stop('R');
            else if (byte == '~')
                stopped_ = 0;
            else if (byte == '\x14')
                ready_wanted_ = true;
            else if (ring_.size() == ring_size)
                overflow();
            else
                ring_.push_back(byte);
            // The parser keeps up with the wire, but not so well that it finishes its reply first.
            if (byte == '\n' || ring_.size() > chunk_size)
                parse();
        }
        advance(0);
    }

    void advance(double seconds) override {
        // A stop takes hold only when the stepper next looks, so "!~" stops nothing.
        if (stopped_ != 0)
            halt();
        double left = conditions.paused ? 0 : seconds * conditions.time_scale;
        do {
            parse();
        } while (run_first_block(left));
        activity.head = head_ - power_on_position;
        activity.tool_on = !queue_.empty() && queue_.front().fires;
        activity.busy = !queue_.empty() || waiting_;
    }

private:
    struct Block {
        Point to;
        double speed = 0;
        bool fires = false;
        std::optional<bool> air;
        bool homing = false;
    };

    void stop(char reason) {
        if (stopped_ == 0)
            stopped_ = reason;
    }

    void overflow() {
        if (stopped_ != 'B')
            activity.faults.emplace_back("the receive ring overflowed");
        stop('B');
    }

    void halt() {
        if (!queue_.empty() && queue_.front().homing)
            return;
        // The real firmware hangs at one queue position in sixteen. This one always does.
        if (waiting_ && !std::exchange(hung_, true))
            activity.faults.emplace_back("stopped while a line waited for the queue: hung until reset");
        queue_.clear();
        target_ = head_;
    }

    /// False when the time or the queue has run out.
    bool run_first_block(double& seconds) {
        if (queue_.empty())
            return false;
        const Block block = queue_.front();
        if (conditions.limit_switch != 0 && !block.homing) {
            stop('L');
            halt();
            return false;
        }
        const double length = distance(head_, block.to);
        const double done = std::min(length, seconds * block.speed);
        activity.marked_mm += block.fires ? done : 0;
        if (done < length) {
            head_ = between(head_, block.to, done / length);
            return false;
        }
        seconds -= length > 0 ? length / block.speed : 0;
        head_ = block.to;
        activity.air_on = block.air.value_or(activity.air_on);
        queue_.pop_front();
        if (block.homing) {
            conditions.limit_switch = 0;
            homing_ = false;
            reply("");
        }
        return true;
    }

    void parse() {
        if (waiting_ && !hung_ && queue_.size() < queue_size) {
            enqueue(*std::exchange(waiting_, std::nullopt));
            reply("");
        }
        while (!ring_.empty() && !waiting_ && !homing_) {
            const char byte = ring_.front();
            ring_.pop_front();
            if (byte == '\n' && !line_.empty()) {
                take_line(std::exchange(line_, {}));
            } else if (static_cast<uint8_t>(byte) > ' ' && (line_ += byte).size() > longest_line) {
                stop('I');
                take_line(std::exchange(line_, {}));
            }
        }
        if (ready_wanted_ && ring_size - ring_.size() > chunk_size) {
            // The ready byte overtakes a reply that is still being sent.
            output.insert(std::min<size_t>(1, output.size()), "\x12");
            ready_wanted_ = false;
        }
    }

    void reply(const std::string& code, bool with_position = false) {
        output += code + (conditions.door_open ? "D" : "") + (conditions.chiller_off ? "C" : "") +
                  (conditions.power_off ? "P" : "");
        if (conditions.limit_switch != 0)
            output += fmt::format("L{}", conditions.limit_switch);
        if (with_position)
            output += fmt::format("X{:.3f}Y{:.3f}V{}", std::round(head_.x * steps_per_mm.x) / steps_per_mm.x,
                                  std::round(head_.y * steps_per_mm.y) / steps_per_mm.y,
                                  conditions.old_firmware ? "12.08f" : "14.11b");
        output += '\n';
    }

    static bool sum_is_right(const std::string& line) {
        unsigned sum = 0;
        for (size_t i = 2; i < line.size(); ++i)
            if ((sum += static_cast<uint8_t>(line[i])) >= 128)
                sum -= 128;
        return line.size() > 1 && (sum >> 1U) + 128 == static_cast<uint8_t>(line[1]);
    }

    void take_line(const std::string& line) {
        const bool spare = line[0] == '^';
        if (stopped_ != 0) {
            reply(std::string("!") + stopped_);
        } else if (!spare && line[0] != '*') {
            execute(line);
        } else if (skipping_) {
            skipping_ = spare;
            reply("");
        } else if (sum_is_right(line)) {
            skipping_ = spare;
            execute(line.substr(2));
        } else if (spare) {
            reply("^");
        } else {
            // The line is echoed and parsed all the same. The stop shows only in the next reply.
            output += line;
            stop('T');
            execute(line.substr(std::min<size_t>(2, line.size())));
        }
    }

    void execute(const std::string& line) {
        if (line == "?") {
            reply("", true);
            return;
        }
        std::map<char, double> words;
        for (size_t at = 0, next = 0; at < line.size(); at = next) {
            next = std::min(line.find_first_not_of("+-.0123456789", at + 1), line.size());
            const auto value = parse_number(line.substr(at + 1, next - at - 1));
            const bool letter = line[at] >= 'A' && line[at] <= 'Z';
            if (!letter || !value || std::abs(*value) > 1e7 || (line[at] == 'F' && *value <= 0)) {
                reply(letter ? "N" : "E");
                return;
            }
            words[line[at]] = *value;
        }
        const int64_t g = words.contains('G') ? std::llround(words['G']) : -1;
        const int64_t m = words.contains('M') ? std::llround(words['M']) : -1;
        if (!contains(" -1 0 1 4 10 21 30 54 55 90 91 ", fmt::format(" {} ", g)) ||
            (m != -1 && (m < 80 || m > 85 || conditions.old_firmware))) {
            reply("U");
            return;
        }
        activity.executed += line + "\n";
        set_modes(g, words);
        if (const std::optional<Block> block = block_for(g, m, words);
            block && queue_.size() == queue_size && !block->homing) {
            waiting_ = block;
            return;
        } else if (block) {
            enqueue(*block);
        }
        if (!homing_)
            reply("");
    }

    void set_modes(int64_t g, std::map<char, double>& words) {
        if (words.contains('S'))
            power_ = static_cast<int64_t>(words['S']) % 256;
        if (g == 0 || g == 1)
            cutting_ = g == 1;
        if (words.contains('F'))
            speeds_.at(cutting_ ? 1 : 0) = words['F'] / 60;
        if (g == 90 || g == 91)
            relative_ = g == 91;
        if (g == 54 || g == 55 || g == 30)
            system_ = g == 55 ? 1 : 0;
        if (g == 10) {
            Point& origin = origins_.at(words['P'] == 1 ? 1 : 0);
            origin = words['L'] == 20 ? target_ : Point{words['X'], words['Y']};
            // The firmware then takes the head's place in that system for its place in the present one.
            target_ = target_ - origin + origins_.at(system_);
        }
    }

    std::optional<Block> block_for(int64_t g, int64_t m, std::map<char, double>& words) {
        // An M word wins over a move on the same line, and a line without G0 or G1 does not move.
        if (m != -1)
            return Block{queue_.empty() ? head_ : queue_.back().to, 0, false,
                         m <= 81 ? std::optional(m == 80) : std::nullopt};
        if (g == 30) {
            homing_ = true;
            return Block{target_ = origins_[0], homing_speed, false, {}, true};
        }
        if ((g != 0 && g != 1) || !(words.contains('X') || words.contains('Y')))
            return std::nullopt;
        const Point base = relative_ ? target_ : origins_.at(system_);
        target_ = {words.contains('X') ? base.x + words['X'] : target_.x,
                   words.contains('Y') ? base.y + words['Y'] : target_.y};
        return Block{target_, speeds_.at(cutting_ ? 1 : 0), cutting_ && power_ > 0};
    }

    void enqueue(const Block& block) {
        queue_.push_back(block);
        activity.deepest_queue = std::max(activity.deepest_queue, queue_.size());
    }

    std::deque<char> ring_;
    std::string line_;
    std::deque<Block> queue_;
    std::optional<Block> waiting_; ///< Parsed, and unanswered until the queue has room.
    char stopped_ = 0;
    bool ready_wanted_ = false;
    bool skipping_ = false;
    bool hung_ = false;
    bool homing_ = false;

    Point head_ = power_on_position;
    Point target_ = power_on_position;
    std::array<Point, 2> origins_{power_on_position, power_on_position};
    std::array<double, 2> speeds_{8000.0 / 60, 8000.0 / 60};
    size_t system_ = 0;
    int64_t power_ = 0;
    bool cutting_ = false;
    bool relative_ = false;
};

} // namespace

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& /*machine*/) {
    return std::make_unique<Lasersaur>();
}

} // namespace burin::lasersaur
