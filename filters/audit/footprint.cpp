#include "filters/audit/footprint.h"

namespace burin {

void FootprintTaker::move(Point from, Point to, bool marks, const Tool& tool) {
    footprint.reach.add(to);
    if (from == to)
        return;
    const Point each = unit(to - from) * tool.speed;
    const Point before = std::exchange(dark_velocity_, marks ? Point() : each);
    if (!marks || tool.speed == 0)
        return;
    footprint.fastest = {std::max(footprint.fastest.x, std::abs(each.x)),
                         std::max(footprint.fastest.y, std::abs(each.y))};
    footprint.coasts = footprint.coasts || distance(before, each) < 1e-6;
}

Footprint footprint_of(std::string_view bytes, const MachineSettings& machine) {
    FootprintTaker taker;
    const std::unique_ptr<Decoder> decoder = make_decoder(machine, taker);
    taker.decoder = decoder.get();
    decoder->feed(bytes);
    return std::move(taker.footprint);
}

} // namespace burin
