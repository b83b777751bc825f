#include "filters/plan/placement.h"

#include "common/error.h"
#include "common/text.h"

namespace burin {
namespace {

/// A line on the edge of a bed-sized page may be outside it by the rounding in the file. Encoders clamp that.
constexpr double bed_slack = 0.021;

std::string overhangs(const Box& needed, const Box& bed) {
    std::vector<std::string> parts;
    for (const auto& [over, side] : {std::pair{bed.min.x - needed.min.x, "left"},
                                     {needed.max.x - bed.max.x, "right"},
                                     {bed.min.y - needed.min.y, "top"},
                                     {needed.max.y - bed.max.y, "bottom"}})
        if (over > bed_slack)
            parts.push_back(fmt::format("{} mm beyond the {} edge", decimal(over, over < 1 ? 2 : 1), side));
    return joined(parts, " and ");
}

std::string cure(const Box& needed, const Box& bed, const Settings& settings) {
    const auto fits = [&](double width, double height) {
        return width <= bed.width() + bed_slack && height <= bed.height() + bed_slack;
    };
    if (fits(needed.width(), needed.height()))
        return "Position=TopLeft or Position=Center makes it fit, or move it with OffsetX and OffsetY";
    if (fits(needed.height(), needed.width()))
        return fmt::format("It fits when turned: use Rotate={} with Position=TopLeft",
                           settings.place.quarter_turns % 2 == 0 ? 90 : 0);
    const double scale =
        settings.place.scale * std::min(bed.width() / needed.width(), bed.height() / needed.height());
    return fmt::format(
        "It needs {} x {} mm. {}ake the drawing smaller, or use Scale={} or less with Position=TopLeft",
        decimal(needed.width(), 1), decimal(needed.height(), 1),
        is_knife(settings.machine.family) && needed.width() > bed.width() ? "Split it with Panels=True, m" : "M",
        decimal(std::floor(scale)));
}

} // namespace

Affine orient(const Box& page, const Settings& settings) {
    const PlaceSettings& place = settings.place;
    // A stamp prints its mirror image.
    const bool mirrored = place.mirror != (settings.engrave.mode == EngraveMode::Stamp);
    Affine turned = Affine::scale((mirrored ? -1 : 1) * place.scale / 100, place.scale / 100);
    for (int turn = 0; turn < place.quarter_turns; ++turn)
        turned = turned.then({0, 1, -1, 0, 0, 0});
    return turned.then(Affine::shift(turned(page).min * -1));
}

Box usable_bed(const Settings& settings) {
    Box bed = settings.machine.bed();
    if (settings.knife.media_width > bed.max.x)
        throw Error("bad-option"_code,
                    "MediaWidth={} is wider than the machine, which cuts {} mm. Give the usable width of the roll.",
                    decimal(*settings.knife.media_width), decimal(bed.max.x));
    bed.max.x = settings.knife.media_width.value_or(bed.max.x);
    bed.min = settings.lasersaur.custom_origin;
    if (bed.empty())
        throw Error("bad-option"_code,
                    "CustomOffsetX and CustomOffsetY put the origin off the bed. Make them smaller.");
    return bed;
}

Point position(const Box& needed, const Settings& settings) {
    const Box bed = usable_bed(settings);
    Point shift = bed.min;
    if (settings.place.position == Position::TopLeft)
        shift = bed.min - needed.min;
    if (settings.place.position == Position::Centre) {
        shift = bed.centre() - needed.centre();
        if (is_knife(settings.machine.family))
            shift.y = -needed.min.y; // A roll has no middle.
    }
    return shift + settings.place.offset;
}

void check_fits(const Box& needed, const Settings& settings, std::string_view extra) {
    const Box bed = usable_bed(settings);
    if (!bed.grown(bed_slack).contains(needed))
        throw Error("off-bed"_code, "The artwork{} is off the {} x {} mm bed: {}. {}.",
                    extra.empty() ? "" : fmt::format(", with {},", extra), decimal(bed.width(), 1),
                    decimal(bed.height(), 1), overhangs(needed, bed), cure(needed, bed, settings));
}

} // namespace burin
