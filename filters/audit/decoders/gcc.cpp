#include "filters/audit/decoders/plotter.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin::gcc {
namespace {

using Kind = Instruction::Kind;

class GccDecoder : public PlotterDecoder {
public:
    using PlotterDecoder::PlotterDecoder;

    std::string_view tool_off() const override { return "PU;"; }

private:
    size_t step(std::string_view bytes) override {
        if (!in_file())
            open_file("");
        if (bytes[0] != '\x1B')
            return step_plotter(bytes);
        const size_t end = find_end(bytes, ":");
        if (end == std::string_view::npos)
            return 0;
        // Queries look like ".R1", and writes like ".C1;22;81" or ".C1;0;".
        const std::string_view text = bytes.substr(1, end - 1);
        const std::string_view name = text.substr(0, 3);
        std::string values(text.substr(name.size()));
        if ((name == ".C1" || name == ".C6") && values.starts_with(';')) {
            values = values.substr(1, values.size() - (values.ends_with(';') ? 2 : 1));
            std::ranges::replace(values, ';', ',');
        } else if (text != ".R1" && text != ".R3" && text != ".R4") {
            fail_unknown(text);
        }
        announce(Kind::Control, name, numbers(values));
        return end + 1;
    }

    double decimal_number(std::string_view name, std::string_view text, double most) {
        const std::span<const double> values = numbers(text, false);
        if (values.size() != 1 || values[0] < 0 || values[0] > most)
            fail(fmt::format("{} takes one number from 0 to {}", name, most));
        return values[0];
    }

    void other_command(std::string_view name, std::string_view parameters) override {
        if (name == "IN" && parameters.empty()) {
            set_down(false);
            set_absolute();
        } else if (name == "OH" && parameters.empty()) {
            announce(Kind::Control, name);
        } else if (name == "AS") {
            tool_.acceleration = decimal_number(name, parameters, 10) * one_g;
        } else if (name == "TO") {
            tool_.blade_offset = decimal_number(name, parameters, 1);
        } else if (name == "VS") {
            tool_.speed = single(name, parameters, 1, 40) * 10;
        } else if (name == "FS") {
            tool_.force = single(name, parameters, 1, 250);
        } else if (name == "SP") {
            single(name, parameters, 0, 8);
        } else if (name != "AB" || !parameters.empty()) {
            fail_unknown(name);
        }
    }

    Point locate(Point units) const override { return on_bed(units.y, units.x); }
    Tool tool_for(bool marks) override { return marks ? tool_ : Tool{.acceleration = tool_.acceleration}; }

    Tool tool_;
};

} // namespace

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<GccDecoder>(machine, observer);
}

} // namespace burin::gcc
