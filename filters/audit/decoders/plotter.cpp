#include "filters/audit/decoders/plotter.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin {

size_t PlotterDecoder::step_plotter(std::string_view bytes) {
    if (contains("; \r\n", bytes.substr(0, 1)))
        return 1;
    const size_t end = find_end(bytes, ";");
    const std::string_view name = bytes.substr(0, std::min<size_t>(2, end));
    if (!std::ranges::all_of(name, [](char c) { return c >= 'A' && c <= 'Z'; }) || end == 1)
        fail_unknown(bytes.substr(0, end));
    if (end == std::string_view::npos)
        return 0;
    const std::string_view parameters = bytes.substr(2, end - 2);
    if (name != "PU" && name != "PD" && name != "PA" && name != "PR") {
        other_command(name, parameters);
        return end + 1;
    }
    const std::span<const double> values = coordinates(parameters);
    if (values.size() % 2 != 0)
        fail(fmt::format("{} has half a pair of coordinates", name));
    if (name == "PU" || name == "PD")
        set_down(name == "PD");
    else
        relative_ = name == "PR";
    for (size_t i = 0; i < values.size(); i += 2) {
        if (relative_)
            check_relative({values[i], values[i + 1]});
        go(Point{values[i], values[i + 1]} + (relative_ ? at_ : Point()));
    }
    return end + 1;
}

void PlotterDecoder::end() {
    if (down_)
        fail("the knife is left down");
    if (in_file())
        close_file();
}

void PlotterDecoder::go(Point units) {
    at_ = units;
    move_to(locate(units), down_, tool_for(down_));
}

void PlotterDecoder::set_down(bool down) {
    if (std::exchange(down_, down) != down)
        tool_moved(down);
}

void PlotterDecoder::reset() {
    down_ = relative_ = false;
    at_ = {};
    place_head(on_bed(0, 0));
}

} // namespace burin
