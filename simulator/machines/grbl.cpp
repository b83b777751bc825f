#include "simulator/machines/machine.h"

#include "common/messages/text.h"

#include <fmt/core.h>

#include <deque>
#include <map>

// GRBL 1.1h as it behaves under a simulator, set up as a laser without homing. It has no acceleration.
// As grblHAL does, it keeps G92 through a reset.
namespace burin::grbl {
namespace {

constexpr size_t ring_size = 128;
constexpr size_t planner_size = 15;

class Board : public VirtualMachine {
public:
    explicit Board(const MachineSettings& machine)
        : flip_{machine.flip_x ? machine.bed_width : 0, machine.flip_y ? machine.bed_height : 0} {
        settings_[130] = machine.bed_width;
        settings_[131] = machine.bed_height;
    }

    /// Nothing holds the sender back but its own counting.
    size_t room() const override { return ring_size * 16; }

    void receive(std::string_view bytes) override {
        activity.wire += bytes;
        for (const char byte : bytes) {
            if (byte == '\x18')
                reset();
            else if (halted_)
                continue;
            else if (byte == '?')
                report();
            else if (byte == '!' || byte == '~')
                held_ = byte == '!' && !locked_;
            else if (byte == '\x90' || byte == '\x99')
                conditions.power_override = byte == '\x99' ? 100 : conditions.power_override;
            else if (static_cast<uint8_t>(byte) > 0x7F)
                activity.faults.emplace_back("a byte above 7F acted as a command");
            else if (ring_.size() < ring_size)
                ring_ += byte;
            else
                activity.faults.emplace_back("the receive ring overflowed");
        }
        advance(0);
    }

    void advance(double seconds) override {
        if (conditions.limit_switch != 0 && !halted_ && !locked_) {
            stop_all();
            say("ALARM:1\r\n[MSG:Reset to continue]");
            halted_ = locked_ = true;
        }
        door_ = conditions.door_open || (door_ && held_);
        held_ = held_ || door_;
        double left = conditions.paused || held_ ? 0 : seconds * conditions.time_scale;
        do
            parse();
        while (run_first_move(left));
        const Point work = head_ - offset_;
        activity.head = {flip_.x > 0 ? flip_.x - work.x : work.x, flip_.y > 0 ? flip_.y - work.y : work.y};
        activity.tool_on = !held_ && !moves_.empty() && moves_.front().fires;
        activity.busy = !moves_.empty() && !held_;
    }

private:
    struct Move {
        Point to;
        double speed;
        bool fires;
    };

    void say(std::string_view line) { output.append(line).append("\r\n"); }

    Point zero() const { return offset_ + g92_; }

    /// Where homing leaves an axis.
    double home_of(int axis) {
        const bool least = (static_cast<int64_t>(settings_[23]) >> axis & 1) != 0;
        const double backed_off = conditions.counting == Counting::FromHome ? 0 : settings_[27];
        if (least)
            return conditions.counting == Counting::Negative ? backed_off - settings_[130 + axis] : backed_off;
        return -backed_off;
    }

    void stop_all() {
        moves_.clear();
        ring_.clear();
        target_ = head_;
        activity.air_on = enabled_ = cutting_ = relative_ = held_ = false;
        feed_ = power_ = 0;
    }

    void reset() {
        if (!moves_.empty() && !held_) {
            say("ALARM:3");
            locked_ = true;
        }
        // The line that was waiting is answered as if it had been run.
        if (contains(ring_, "\n"))
            say("ok");
        stop_all();
        halted_ = door_ = false;
        reports_ = 0;
        say("\r\nGrbl 1.1h ['$' for help]");
        if (locked_)
            say("[MSG:'$H'|'$X' to unlock]");
    }

    void report() {
        constexpr int offset_every = 10;
        const char* state = locked_          ? "Alarm"
                            : door_          ? (conditions.door_open ? "Door:1" : "Door:0")
                            : held_          ? "Hold:0"
                            : moves_.empty() ? "Idle"
                                             : "Run";
        const int turn = reports_++ % offset_every;
        say(fmt::format("<{}|MPos:{:.3f},{:.3f},0.000|FS:0,0{}>", state, head_.x, head_.y,
                        turn == 0   ? fmt::format("|WCO:{:.3f},{:.3f},0.000", zero().x, zero().y)
                        : turn == 1 ? fmt::format("|Ov:100,100,{}", conditions.power_override)
                                    : ""));
    }

    bool run_first_move(double& seconds) {
        if (moves_.empty())
            return false;
        const Move move = moves_.front();
        const double length = distance(head_, move.to);
        const double done = std::min(length, seconds * move.speed);
        activity.marked_mm += move.fires ? done : 0;
        head_ = done < length ? between(head_, move.to, done / length) : move.to;
        if (done < length)
            return false;
        seconds -= length / move.speed;
        moves_.pop_front();
        return true;
    }

    void parse() {
        for (size_t end = 0; !held_ && (end = ring_.find_first_of("\r\n")) != std::string::npos;) {
            const std::string line = ring_.substr(0, end);
            const bool waits_for_rest = !line.starts_with('$') && (contains(line, "M") || contains(line, "G4"));
            if (moves_.size() == planner_size || (waits_for_rest && !moves_.empty()))
                return;
            ring_.erase(0, end + 1);
            const int error = line.starts_with('$')      ? run_system(line)
                              : locked_ && !line.empty() ? 9
                                                         : run_gcode(line, false);
            if (!line.starts_with('$') && error == 0)
                activity.executed += line + "\n";
            say(error == 0 ? "ok" : fmt::format("error:{}", error));
            activity.deepest_queue = std::max(activity.deepest_queue, moves_.size());
        }
    }

    int run_system(const std::string& line) {
        if (line.starts_with("$J="))
            return locked_ ? 8 : run_gcode(line.substr(3), true);
        if (!moves_.empty())
            return 8;
        const std::vector<std::string> sides = split(line.substr(1), '=');
        if (line == "$$") {
            for (const auto& [number, value] : settings_)
                say(fmt::format("${}={}", number, decimal(value, 3)));
        } else if (line == "$I") {
            say(fmt::format("[VER:1.1h.20190825:]\r\n[OPT:V{},15,128]",
                            conditions.counting == Counting::FromHome ? "Z" : ""));
        } else if (line == "$#") {
            say(fmt::format("[G54:{:.3f},{:.3f},0.000]", offset_.x, offset_.y));
            say(fmt::format("[G92:{:.3f},{:.3f},0.000]", g92_.x, g92_.y));
        } else if (line == "$H" || line == "$X") {
            if (line == "$H" && settings_[22] == 0)
                return 5;
            activity.events.push_back(line);
            locked_ = false;
            conditions.limit_switch = 0;
            head_ = target_ = line == "$H" ? Point{home_of(0), home_of(1)} : head_;
        } else if (sides.size() == 2 && settings_.contains(parse_integer(sides[0]).value_or(-1)) &&
                   parse_number(sides[1])) {
            settings_[*parse_integer(sides[0])] = *parse_number(sides[1]);
        } else {
            return 3;
        }
        return 0;
    }

    int run_gcode(const std::string& line, bool jogs) {
        std::map<char, double> words;
        std::set<std::string> commands;
        for (size_t at = 0, next = 0; at < line.size(); at = next) {
            next = std::min(line.find_first_not_of("-.0123456789", at + 1), line.size());
            const auto value = parse_number(line.substr(at + 1, next - at - 1));
            if (line[at] < 'A' || line[at] > 'Z' || !value || std::abs(*value) > 1e7)
                return line[at] < 'A' || line[at] > 'Z' ? 1 : 2;
            if (line[at] == 'G' || line[at] == 'M')
                commands.insert(line[at] + decimal(*value));
            else if (!words.emplace(line[at], *value).second)
                return 25;
        }
        for (const std::string& command : commands)
            if (!contains(" G0 G1 G4 G10 G17 G21 G54 G90 G91 G92 G92.1 G94 M3 M4 M5 M8 M9 ", " " + command + " "))
                return 20;
        return run_words(words, commands, jogs);
    }

    bool set_offsets(std::map<char, double>& words, const std::set<std::string>& commands) {
        if (commands.contains("G10"))
            offset_ = target_ - g92_;
        else if (commands.contains("G92.1"))
            g92_ = {};
        else if (commands.contains("G92"))
            g92_ = {words.contains('X') ? target_.x - offset_.x - words['X'] : g92_.x,
                    words.contains('Y') ? target_.y - offset_.y - words['Y'] : g92_.y};
        else
            return false;
        reports_ = 0;
        return true;
    }

    int run_words(std::map<char, double>& words, const std::set<std::string>& commands, bool jogs) {
        const auto mode = [&](bool now, const char* on, const char* off) {
            return commands.contains(on) || (now && !commands.contains(off));
        };
        const bool moves = words.contains('X') || words.contains('Y');
        const bool cutting = jogs || mode(cutting_, "G1", "G0");
        const double feed = words.contains('F') ? words['F'] : feed_;
        if (set_offsets(words, commands))
            return 0;
        if (moves && cutting && feed <= 0)
            return 22;
        const bool relative = mode(relative_, "G91", "G90");
        if (!jogs) {
            std::tie(cutting_, relative_, feed_) = std::tuple(cutting, relative, feed);
            enabled_ = mode(enabled_, "M4", "M5") || commands.contains("M3");
            activity.air_on = mode(activity.air_on, "M8", "M9");
            power_ = words.contains('S') ? words['S'] : power_;
        }
        if (moves) {
            const Point base = relative ? target_ : zero();
            target_ = {words.contains('X') ? base.x + words['X'] : target_.x,
                       words.contains('Y') ? base.y + words['Y'] : target_.y};
            const bool lit = enabled_ && power_ > 0 && ((cutting && !jogs) || settings_[32] == 0);
            moves_.push_back(
                {target_, std::max(1.0, cutting ? std::min(feed, settings_[110]) : settings_[110]) / 60, lit});
        }
        return 0;
    }

    Point flip_; ///< The sides of the bed that it counts from, where they are not the top and the left.
    std::map<int64_t, double> settings_{{20, 0},      {22, 0},     {23, 3},    {27, 1},   {30, 1000},
                                        {31, 0},      {32, 1},     {100, 80},  {101, 80}, {110, 12000},
                                        {111, 12000}, {120, 1000}, {121, 1000}};
    std::string ring_;
    std::deque<Move> moves_;
    Point head_; ///< In the machine's own coordinates, as is the next.
    Point target_;
    Point offset_; ///< Of G54.
    Point g92_;
    double feed_ = 0;
    double power_ = 0;
    int reports_ = 0;
    bool enabled_ = false, cutting_ = false, relative_ = false;
    bool held_ = false, door_ = false, locked_ = false;
    bool halted_ = false; ///< By a limit switch. It hears only a reset.
};

} // namespace

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine) {
    return std::make_unique<Board>(machine);
}

} // namespace burin::grbl
