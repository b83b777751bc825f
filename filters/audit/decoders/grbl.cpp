#include "filters/audit/decoders/decoder.h"

#include "common/families/grbl.h"
#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin::grbl {
namespace {

/// The part of GRBL's G-code that a laser needs. M3 is refused, because it burns on when the job stalls.
class LineDecoder : public Decoder {
public:
    LineDecoder(const MachineSettings& machine, Observer& observer)
        : Decoder(machine, observer), full_power_(machine.own<Installation>().full_power) {
        place_head(locate({}));
    }

private:
    struct Words {
        std::optional<double> x, y, feed, power, seconds;
        // One command of each group.
        std::optional<double> motion, distance, beam, air, dwell, unit, plane, system, feed_mode, offset;
    };

    size_t step(std::string_view bytes) override {
        constexpr size_t longest_line = 79;
        const size_t end = find_end(bytes, "\n");
        if (end == std::string_view::npos)
            return 0;
        if (end > longest_line)
            fail("a line is longer than the firmware takes");
        if (!in_file())
            open_file("");
        run(words_of(bytes.substr(0, end)));
        return end + 1;
    }

    std::optional<double>& slot(Words& words, char letter, double value, std::string_view line) const {
        const auto is = [&](char wanted, std::initializer_list<double> codes) {
            return letter == wanted && std::ranges::count(codes, value) > 0;
        };
        if (is('M', {3}))
            fail("M3 leaves the beam on if the job stalls, so it must be M4");
        for (const auto& [fits, place] : {std::pair{letter == 'X', &words.x},
                                          {letter == 'Y', &words.y},
                                          {letter == 'S', &words.power},
                                          {letter == 'F', &words.feed},
                                          {letter == 'P', &words.seconds},
                                          {is('G', {0, 1}), &words.motion},
                                          {is('G', {90, 91}), &words.distance},
                                          {is('M', {4, 5}), &words.beam},
                                          {is('M', {8, 9}), &words.air},
                                          {is('G', {4}), &words.dwell},
                                          {is('G', {21}), &words.unit},
                                          {is('G', {17}), &words.plane},
                                          {is('G', {54}), &words.system},
                                          {is('G', {92, 92.1}) && machine().wrap, &words.offset},
                                          {is('G', {94}), &words.feed_mode}})
            if (fits)
                return *place;
        fail_unknown(line);
    }

    Words words_of(std::string_view line) {
        Words words;
        for (std::string_view rest = line; !rest.empty();) {
            const size_t next = std::min(rest.find_first_not_of("-.0123456789", 1), rest.size());
            if (next == 1)
                fail_unknown(line);
            const double value = numbers(rest.substr(1, next - 1), false)[0];
            if (std::exchange(slot(words, rest[0], value, line), value))
                fail(in_quotes(line) + " repeats a word, or has two commands of one group");
            rest.remove_prefix(next);
        }
        return words;
    }

    void run(const Words& words) {
        if (words.feed.value_or(1) <= 0 || words.power.value_or(0) < 0 || words.power.value_or(0) > full_power_)
            fail(fmt::format("F must be above 0, and S from 0 to {}", full_power_));
        if (words.dwell.has_value() != words.seconds.has_value() || words.seconds.value_or(0) < 0)
            fail("G4 and P go together");
        feed_ = words.feed.value_or(feed_);
        power_ = words.power.value_or(power_);
        enabled_ = words.beam ? words.beam == 4 : enabled_;
        relative_ = words.distance ? words.distance == 91 : relative_;
        cutting_ = words.motion ? words.motion == 1 : cutting_;
        if (words.seconds)
            observer().dwell(head(), *words.seconds, false, {});
        if (words.offset)
            set_offset(words);
        else if (words.x || words.y)
            move(words);
    }

    /// On a rotary, a job may begin by saying what Y the object stands at, and must then end by taking that back.
    void set_offset(const Words& words) {
        const bool sets = words.offset == 92;
        if (words.x || words.motion || words.y.has_value() != sets ||
            (sets && (placed_ || offset_ != Offset::None)))
            fail("G92 may only give Y, before the first move");
        offset_ = sets ? Offset::Set : Offset::Cleared;
        if (sets) {
            at_.y = *words.y;
            place_head(locate(at_));
            announce(Instruction::Kind::Origin, "G92", std::span(&at_.y, 1));
        }
    }

    void move(const Words& words) {
        if (offset_ == Offset::Cleared)
            fail("a move follows G92.1");
        if (!placed_ && (cutting_ || relative_ || !words.x || (!words.y && offset_ == Offset::None)))
            fail("the first move must be an absolute G0 in both axes, because the head may be anywhere");
        if (cutting_ && feed_ == 0)
            fail("G1 comes before F");
        const Point base = relative_ ? at_ : Point();
        const Point to{words.x ? base.x + *words.x : at_.x, words.y ? base.y + *words.y : at_.y};
        const double commanded = distance(std::exchange(at_, to), to);
        placed_ = true;
        // On a rotary, the surface passes at another speed than the one that is commanded.
        const double stretch = machine().wrap && commanded > 0 ? distance(head(), locate(to)) / commanded : 1;
        const bool marks = cutting_ && enabled_ && power_ > 0;
        move_to(locate(to), marks,
                {.power = marks ? power_ * 100 / full_power_ : 0,
                 .speed = cutting_ ? feed_ / 60 * stretch : 0,
                 .acceleration = machine().acceleration.value_or(0)});
    }

    Point locate(Point mm) const { return on_bed(mm.x * 100, mm.y * 100 / machine().wrap.value_or(1)); }

    void end() override {
        if (enabled_)
            fail("the beam is left enabled");
        if (offset_ == Offset::Set)
            fail("G92 is left in force");
        if (in_file())
            close_file();
    }

    enum class Offset { None, Set, Cleared };

    double full_power_;
    Offset offset_ = Offset::None;
    Point at_;
    double feed_ = 0;
    double power_ = 0;
    bool placed_ = false;
    bool enabled_ = false;
    bool relative_ = false;
    bool cutting_ = false;
};

} // namespace

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<LineDecoder>(machine, observer);
}

} // namespace burin::grbl
