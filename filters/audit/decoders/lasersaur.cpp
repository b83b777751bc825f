#include "filters/audit/decoders/decoder.h"

#include "common/families/lasersaur.h"
#include "common/geometry/units.h"
#include "common/messages/text.h"

namespace burin::lasersaur {
namespace {

using Kind = Instruction::Kind;

/// The Lasersaur's G-code, without framing. What the firmware would take and then misread is refused.
class GcodeDecoder : public Decoder {
public:
    GcodeDecoder(const MachineSettings& machine, Observer& observer)
        : Decoder(machine, observer), table_{machine.own<Installation>().table_x.value_or(home.x),
                                             machine.own<Installation>().table_y.value_or(home.y)} {}

private:
    static constexpr Point home{5, 5};
    static constexpr double default_speed = 8000.0 / 60;

    /// The value of each letter on a line.
    class Words {
    public:
        std::optional<double>& operator[](char letter) { return values_.at(static_cast<size_t>(letter - 'A')); }
        std::optional<double> take(char letter) { return std::exchange((*this)[letter], std::nullopt); }
        bool empty() const {
            return std::ranges::none_of(values_, [](auto value) { return value.has_value(); });
        }

    private:
        std::array<std::optional<double>, 26> values_;
    };

    size_t step(std::string_view bytes) override {
        constexpr size_t longest_line = 76;
        const size_t end = find_end(bytes, "\n");
        if (end == std::string_view::npos)
            return 0;
        line_ = bytes.substr(0, end);
        std::erase_if(line_, [](char c) { return c == ' ' || c == '\r'; });
        if (line_.size() > longest_line)
            fail("a line is longer than the firmware takes");
        if (!in_file())
            open_file("");
        Words words = split_words();
        run(words);
        if (!words.empty())
            fail(in_quotes(line_) + " holds more than one action, or a word without its command");
        return end + 1;
    }

    Words split_words() {
        Words words;
        for (std::string_view rest = line_; !rest.empty();) {
            const size_t next = std::min(rest.find_first_not_of("-.0123456789", 1), rest.size());
            if (rest[0] < 'A' || rest[0] > 'Z' || next == 1 || words[rest[0]])
                fail_unknown(line_);
            words[rest[0]] = numbers(rest.substr(1, next - 1), false)[0];
            rest.remove_prefix(next);
        }
        return words;
    }

    void run(Words& words) {
        if (const auto power = words.take('S')) {
            if (*power < 0 || *power > 255)
                fail("S must be from 0 to 255");
            power_ = std::floor(*power) / 2.55;
        }
        if (const auto code = words.take('G')) {
            run_g(*code, words);
        } else if (const auto output = words.take('M')) {
            if (*output < 80 || *output > 85 || *output != std::floor(*output))
                fail_unknown(line_);
            announce(Kind::Mode, "M", {&*output, 1});
        }
    }

    void run_g(double code, Words& words) {
        if (code == 0 || code == 1) {
            run_move(code == 1, words);
        } else if (code == 90 || code == 91) {
            relative_ = code == 91;
        } else if (code == 20 || code == 21) {
            unit_ = code == 20 ? mm_per_inch : 1;
        } else if (code == 54 || code == 55) {
            system_ = code == 55 ? 1 : 0;
        } else if (code == 30) {
            announce(Kind::Mode, "home");
            system_ = 0;
            place_head(origins_[0] - table_);
        } else if (code == 10) {
            set_origin(words);
        } else {
            fail_unknown(line_);
        }
    }

    void run_move(bool marks, Words& words) {
        double& speed = marks ? cut_speed_ : travel_speed_;
        if (const auto feed = words.take('F')) {
            constexpr double fastest_feed = 24000;
            if (*feed <= 0 || *feed * unit_ > fastest_feed)
                fail("F must be above 0 and at most 24000 mm/min");
            speed = *feed * unit_ / 60;
        }
        const auto x = words.take('X');
        const auto y = words.take('Y');
        if (!x && !y)
            return;
        if (marks && !power_)
            fail("the beam comes on before S sets its power");
        const Point base = relative_ ? head() : origins_.at(system_) - table_;
        move_to({x ? base.x + *x * unit_ : head().x, y ? base.y + *y * unit_ : head().y}, marks,
                {.power = marks ? power_.value_or(0) : 0, .speed = speed});
    }

    void set_origin(Words& words) {
        const double form = words.take('L').value_or(-1);
        const double system = words.take('P').value_or(-1);
        if ((system != 0 && system != 1) || (form != 2 && form != 20))
            fail_unknown(line_);
        Point& origin = origins_.at(system == 1 ? 1 : 0);
        if (form == 20) {
            announce(Kind::Control, "G10 L20");
            origin = head() + table_;
            return;
        }
        const auto x = words.take('X');
        const auto y = words.take('Y');
        if (!x || !y)
            fail("G10 L2 needs both X and Y");
        origin = Point{*x, *y} * unit_;
    }

    void end() override {
        if (in_file())
            close_file();
    }

    Point table_;
    std::array<Point, 2> origins_{home, home};
    size_t system_ = 0;
    bool relative_ = false;
    double unit_ = 1;
    double cut_speed_ = default_speed;
    double travel_speed_ = default_speed;
    std::optional<double> power_;
    std::string line_;
};

} // namespace

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<GcodeDecoder>(machine, observer);
}

} // namespace burin::lasersaur
