#include "filters/audit/decoders/plotter.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin::uls {
namespace {

constexpr char escape = '\x1B';

class UlsDecoder : public PlotterDecoder {
public:
    using PlotterDecoder::PlotterDecoder;

private:
    size_t step(std::string_view bytes) override {
        if (bytes[0] == escape)
            return bytes.size() < 2 ? 0 : step_escape(bytes);
        if (!in_file())
            fail("a file must begin with ESC Z");
        // The character after DT may be anything, and the published header gives it no semicolon.
        if (bytes.starts_with("DT"))
            return bytes.size() < 3 ? 0 : 3;
        return step_plotter(bytes);
    }

    size_t step_escape(std::string_view bytes) {
        const char command = bytes[1];
        if (in_file() == (command == 'Z'))
            fail(in_file() ? "a file begins inside another" : "a file must begin with ESC Z");
        if (command == 't')
            return step_title(bytes);
        const size_t length = command == 'v' || command == 'p' ? 4 : contains("xsa", bytes.substr(1, 1)) ? 3 : 2;
        if (bytes.size() < length)
            return 0;
        double value = 0;
        for (const char byte : bytes.substr(2, length - 2))
            value = value * 256 + static_cast<uint8_t>(byte);
        run_escape(command, value);
        return length;
    }

    void run_escape(char command, double value) {
        const auto at_most = [&](double most) {
            if (value > most)
                fail(fmt::format("ESC {} is out of range", command));
            return value;
        };
        switch (command) {
        case 'Z':
            reset();
            pen_0_ = {};
            panel_pen_ = 0;
            titled_ = powered_ = false;
            open_file("");
            break;
        case 'e': close_file(); break;
        case 'U': set_down(false); break;
        case 'x': announce(Instruction::Kind::Mode, "id", {&value, 1}); break;
        case 's': pen_0_.ppi = at_most(100) * 10; break;
        case 'v': pen_0_.speed = at_most(64800) / 648; break;
        case 'p':
            pen_0_.power = at_most(32000) / 320;
            powered_ = true;
            break;
        case 'a':
            if (value != 2)
                fail("ESC a is known only with the value 2");
            announce(Instruction::Kind::Mode, "air");
            break;
        default: fail_unknown(std::string("ESC ") + command);
        }
    }

    size_t step_title(std::string_view bytes) {
        constexpr size_t longest = 15;
        const size_t end = bytes.find('~');
        const std::string_view title = bytes.substr(2, end - 2);
        if (title.size() > longest || titled_ ||
            std::ranges::any_of(title, [](char c) { return c < ' ' || c > '~'; }))
            fail("a file has one title, of up to 15 printable characters");
        if (end == std::string_view::npos)
            return 0;
        titled_ = true;
        observer().name_file(title);
        return end + 1;
    }

    void other_command(std::string_view name, std::string_view parameters) override {
        if (name == "SP")
            panel_pen_ = static_cast<int>(single(name, parameters, 0, 8));
        else if (name == "VS")
            numbers(parameters, false);
        else if (!((name == "IN" || name == "DF") && parameters.empty()) && !(name == "PS" && parameters == "0"))
            fail_unknown(name);
    }

    std::span<const double> coordinates(std::string_view text) override { return numbers(text, true, true); }

    void check_relative(Point move) const override {
        constexpr double longest = 32767;
        if (std::max(std::abs(move.x), std::abs(move.y)) > longest)
            fail("a relative move is too long");
    }

    Point locate(Point units) const override { return on_bed(units.x, units.y); }

    Tool tool_for(bool marks) override {
        if (!marks || panel_pen_ != 0)
            return {.panel_pen = marks ? panel_pen_ : 0};
        if (!powered_ || pen_0_.speed == 0 || pen_0_.ppi == 0)
            fail("the beam comes on before power, speed and PPI are set");
        return pen_0_;
    }

    void end() override {
        if (in_file())
            fail("the end mark, ESC e, is missing");
    }

    Tool pen_0_;
    int panel_pen_ = 0;
    bool titled_ = false;
    bool powered_ = false;
};

} // namespace

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<UlsDecoder>(machine, observer);
}

} // namespace burin::uls
