#include "filters/audit/decoders/decoder.h"

#include "common/families/g3v8.h"
#include "common/messages/text.h"

#include <map>

namespace burin::g3v8 {
namespace {

using Kind = Instruction::Kind;

double speed_of(double code) {
    if (code <= 127)
        return code * 10;
    if (code <= 137)
        return (code - 127) / 10;
    if (code <= 157)
        return (code - 132) / 5;
    return code <= 177 ? (code - 147) / 2 : code - 162;
}

class G3v8Decoder : public Decoder {
public:
    G3v8Decoder(const MachineSettings& machine, Observer& observer) : Decoder(machine, observer) {
        place_head(locate(at_));
    }

private:
    enum class Part { Outside, Opened, Frame, AfterFrame, Program, Realtime };

    size_t step(std::string_view bytes) override {
        const std::string_view name = bytes.substr(0, 2);
        if (name == "XZ" || name == "XF" || name == "YZ" || name == "YF")
            return step_sweep(bytes);
        const size_t end = find_end(bytes, ";");
        if (bytes[0] < 'A' || bytes[0] > 'Z')
            fail_unknown(bytes.substr(0, end));
        if (end == std::string_view::npos)
            return 0;
        if (const std::string_view command = bytes.substr(0, end); !structure(command)) {
            expect_section();
            if (end < 2 || !(setting(name, command.substr(2)) || motion(name, command.substr(2)) ||
                             realtime(name, command.substr(2))))
                fail_unknown(command);
        }
        return end + 1;
    }

    bool structure(std::string_view command) {
        if (command.starts_with("ZZZFile")) {
            if (part_ != Part::Outside)
                fail("a file begins inside another");
            slot_ = single("ZZZFile", command.substr(7), 0, 9);
            part_ = Part::Opened;
            tool_ = {};
            open_file(decimal(slot_));
        } else if (command == "DW" && part_ == Part::Opened) {
            part_ = Part::Frame;
            frame_start_ = at_;
        } else if (command == "GZ" && (part_ == Part::Opened || part_ == Part::AfterFrame)) {
            part_ = Part::Program;
        } else if (command == "ZED" && part_ == Part::Frame) {
            if (at_ != frame_start_)
                fail("the frame does not end where it began");
            part_ = Part::AfterFrame;
        } else if (command == "ZED" && (part_ == Part::Program || part_ == Part::Realtime)) {
            part_ = Part::Outside;
            close_file();
        } else {
            return false;
        }
        return true;
    }

    void expect_section() {
        if (part_ == Part::Opened && slot_ == 0)
            part_ = Part::Realtime;
        if (part_ != Part::Frame && part_ != Part::Program && part_ != Part::Realtime)
            fail("a command stands outside any section of a file");
    }

    bool setting(std::string_view name, std::string_view text) {
        static const std::map<std::string_view, std::pair<double, double>> ranges{
            {"SP", {0, 2}},   {"DA", {0, 255}}, {"VS", {1, 255}}, {"VJ", {1, 255}},
            {"VQ", {1, 255}}, {"VP", {1, 100}}, {"VK", {1, 100}}, {"PL", {1, 255}},
            {"BT", {1, 1}},   {"BD", {1, 255}}, {"BC", {0, 255}}};
        const auto range = ranges.find(name);
        if (range == ranges.end())
            return false;
        const double value = single(name, text, range->second.first, range->second.second);
        if (name == "DA")
            power_ = value / 2.55;
        else if (name == "VS")
            tool_.speed = speed_of(value);
        else if (name == "VJ")
            tool_.run_up = value;
        else if (name == "BD")
            steps_per_bit_ = value;
        else if (name == "SP")
            mode_ = static_cast<int>(value);
        announce(Kind::Mode, name, {&value, 1});
        return true;
    }

    bool motion(std::string_view name, std::string_view text) {
        if ((name == "PR" || name == "PA") && text.empty()) {
            relative_ = name == "PR";
        } else if (name == "IN" && text.empty()) {
            tool_ = {};
            power_.reset();
            steps_per_bit_ = 0;
        } else if (name == "PU" || name == "PD") {
            const std::span<const double> values = numbers(text);
            if (values.size() != 2 || !relative_ || tool_.speed == 0)
                fail("a move needs two numbers, after PR or PA and a speed");
            go(Point{values[0], values[1]} + (*relative_ ? at_ : Point()), name == "PD");
        } else if (name == "TO" || name == "TX") {
            const double seconds = single(name, text, 0, 255) / 1000;
            if (name == "TX" && lit_)
                fail("TX waits while the beam may be on");
            observer().dwell(head(), seconds, name == "TO", name == "TO" ? labelled(firing()) : tool_);
        } else {
            return false;
        }
        return true;
    }

    bool realtime(std::string_view name, std::string_view text) {
        if (part_ != Part::Realtime)
            return false;
        const auto among = [&](std::string_view names) { return contains(names, std::string(name) + " "); };
        double value = 0;
        if ((among("ZG ZH ZK ") && !text.empty()))
            value = single(name, text, 0, 9);
        else if (among("VX VY VM CV WV "))
            value = single(name, text, 1, 127);
        else if (among("CR CU WR WU "))
            value = single(name, text, -1e7, 1e7);
        else if (!among("RS UL ZQ ZT ZG ") || !text.empty())
            return false;
        announce(among("ZG ZH ") ? Kind::Start : Kind::Control, name, {&value, text.empty() ? 0U : 1U});
        if (name == "RS") {
            at_ = {};
            move_to(locate(at_), false, {});
        }
        return true;
    }

    size_t step_sweep(std::string_view bytes) {
        constexpr size_t header = 5;
        if (bytes.size() < header)
            return 0;
        int64_t count = 0;
        for (const char byte : bytes.substr(2, 3))
            count = count * 256 + static_cast<uint8_t>(byte);
        const auto size = static_cast<size_t>(count + 7) / 8;
        if (bytes.size() <= header + size)
            return 0;
        expect_section();
        if (bytes[header + size] != ';' || count == 0)
            fail("a raster line is not as long as it says");
        if (steps_per_bit_ == 0 || mode_ != 0 || part_ == Part::Frame)
            fail("a raster line needs BD and SP0, and cannot be in a frame");
        const double sign = bytes[1] == 'Z' ? steps_per_bit_ : -steps_per_bit_;
        const Point step = bytes[0] == 'X' ? Point{sign, 0} : Point{0, sign};
        const Sweep line{head(), locate(step) - locate({}), count, bytes.substr(header, size),
                         machine().own<Installation>().high_bit_first};
        for (int64_t bit = count; bit % 8 != 0; ++bit)
            if (line.fires(bit))
                fail("the padding of a raster line is not zero. Check BitOrder");
        Tool tool = labelled(firing());
        tool.engraving = true;
        observer().sweep(line, tool);
        at_ = at_ + step * static_cast<double>(count);
        place_head(locate(at_));
        return header + size + 1;
    }

    Tool firing() {
        if (!power_)
            fail("the beam comes on before its power is set");
        if (slot_ == 0 && part_ != Part::Frame)
            announce(Kind::Start, "fire");
        Tool tool = tool_;
        tool.power = *power_;
        return tool;
    }

    void go(Point to, bool down) {
        at_ = to;
        lit_ = down;
        if (part_ == Part::Frame)
            observer().frame_move(locate(to), down ? firing() : Tool());
        else if (down && mode_ != 1)
            fail("PD cuts only after SP1");
        else
            move_to(locate(to), down, down ? firing() : tool_);
    }

    Point locate(Point steps) const {
        return machine().swap_axes ? on_bed(steps.x, steps.y) : on_bed(steps.y, steps.x);
    }

    void end() override {
        if (part_ != Part::Outside)
            fail("a file is not closed with ZED");
    }

    Part part_ = Part::Outside;
    double slot_ = 0;
    Point at_; ///< In steps, first value first.
    Point frame_start_;
    std::optional<bool> relative_;
    Tool tool_;
    std::optional<double> power_;
    double steps_per_bit_ = 0;
    int mode_ = -1;
    bool lit_ = false;
};

} // namespace

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<G3v8Decoder>(machine, observer);
}

} // namespace burin::g3v8
