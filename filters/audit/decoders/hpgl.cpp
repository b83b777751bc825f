#include "filters/audit/decoders/plotter.h"

namespace burin::hpgl {
namespace {

class CutterDecoder : public PlotterDecoder {
public:
    using PlotterDecoder::PlotterDecoder;

    std::string_view tool_off() const override { return "\nPU;\nPU;\n"; }

private:
    size_t step(std::string_view bytes) override {
        if (!in_file()) {
            open_file("");
            reset();
        }
        if (bytes[0] != '!')
            return step_plotter(bytes);
        const size_t end = find_end(bytes, ";");
        if (end == std::string_view::npos)
            return 0;
        const std::string_view name = bytes.substr(0, std::min<size_t>(3, end));
        other_command(name, bytes.substr(name.size(), end - name.size()));
        return end + 1;
    }

    void other_command(std::string_view name, std::string_view parameters) override {
        if (name == "IN" && parameters.empty())
            set_down(false);
        else if (name == "VS")
            tool_.speed = single(name, parameters, 1, 100) * 10;
        else if (name == "FS" || name == "!FS")
            tool_.force = single(name, parameters, 1, 600);
        else if (name == "SP" || name == "!ST")
            single(name, parameters, 0, 8);
        else if (name != "!PG" || !parameters.empty())
            fail_unknown(name);
    }

    std::span<const double> coordinates(std::string_view text) override {
        if (text.find('-') != std::string_view::npos)
            fail("many cutters refuse a negative coordinate");
        return numbers(text);
    }

    void check_relative(Point /*move*/) const override { fail_unknown("PR"); }
    Point locate(Point units) const override {
        return machine().swap_axes ? on_bed(units.x, units.y) : on_bed(units.y, units.x);
    }
    Tool tool_for(bool marks) override { return marks ? tool_ : Tool(); }

    Tool tool_;
};

} // namespace

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<CutterDecoder>(machine, observer);
}

} // namespace burin::hpgl
