#include "rasterizer/separation/negative.h"

namespace burin {

void frame_negative(Artwork& artwork, const ReaderSettings& settings, Report& report) {
    const bool stamp = settings.engrave.mode == EngraveMode::Stamp;
    Box frame = artwork.engraved_bounds();
    if (frame.empty() || !(stamp || settings.engrave.invert))
        return;
    const Box rim = bounds((artwork.whole ? *artwork.whole : artwork).cuts);
    if (stamp)
        frame = rim.contains(frame) ? rim : frame.grown(settings.engrave.stamp_margin * 100 / settings.place.scale);
    if (artwork.whole)
        frame = frame.common(artwork.whole->engraved_bounds());
    const auto used = [&](Pen pen) { return !artwork.engraved[pen].empty(); };
    const Pen first = *std::ranges::find_if(all_pens, used);
    if (std::ranges::count_if(all_pens, used) > 1)
        report.warn("one-background"_code,
                    "A stamp or an inverted engraving has one background, so all of it uses the {} pen.",
                    pen_names[first]);
    artwork.engraved = {};
    artwork.engraved[first] = frame.common(artwork.page.box);
    artwork.marks = {{first, artwork.engraved[first]}};
}

} // namespace burin
