#include "filters/plan/placing/placement.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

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

bool fits(double width, double height, const Box& bed) {
    return width <= bed.width() + bed_slack && height <= bed.height() + bed_slack;
}

/// The options that bring the work onto the bed at its true size, and the words for them.
std::pair<Cure, std::string> remedy(const Box& needed, const Box& cuts, const Box& bed,
                                    const PlannerSettings& settings) {
    Cure cure{{"Position", "TopLeft"}};
    if (settings.place.offset.x != 0)
        cure.emplace_back("OffsetX", "0");
    if (settings.place.offset.y != 0)
        cure.emplace_back("OffsetY", "0");
    if (fits(needed.width(), needed.height(), bed))
        return {cure, fmt::format("It fits with {}, or move it with OffsetX and OffsetY", spelt(cure))};
    if (fits(needed.height(), needed.width(), bed)) {
        cure.emplace(cure.begin(), "Rotate", std::to_string((settings.place.quarter_turns ^ 1) * 90));
        return {cure, "It fits when turned: use " + spelt(cure)};
    }
    const std::string size = spoken_size(needed.width(), needed.height());
    if (!cuts.empty() && fits(cuts.width(), cuts.height(), bed))
        return {{},
                fmt::format("It needs {}, but the cuts alone would fit. Remove the engraving that lies far from "
                            "them, or use Engrave=False with {}",
                            size, spelt(cure))};
    const double scale =
        settings.place.scale * std::min(bed.width() / needed.width(), bed.height() / needed.height());
    constexpr double least_scale = 5;
    const std::string smaller = scale < least_scale ? ""
                                                    : fmt::format(", or use Scale={} or less with Position=TopLeft",
                                                                  decimal(std::floor(scale)));
    if (settings.machine.family->knife && needed.height() <= bed.height() && !settings.knife.panels)
        return {{{"Panels", "True"}},
                fmt::format("It needs {}. Split it with Panels=True, make the drawing smaller{}", size, smaller)};
    return {{}, fmt::format("It needs {}. Make the drawing smaller{}", size, smaller)};
}

} // namespace

Affine orient(const Page& page, const PlannerSettings& settings) {
    const PlaceSettings& place = settings.place;
    // A stamp prints its mirror image.
    const bool mirrored = place.mirror != (settings.engrave.mode == EngraveMode::Stamp);
    const auto turn = [](Affine by, int quarters) {
        for (; quarters > 0; --quarters)
            by = by.then({0, 1, -1, 0, 0, 0});
        return by;
    };
    const Affine scaled = Affine::scale((mirrored ? -1 : 1) * place.scale / 100, place.scale / 100);
    const Affine turned = turn(turn({}, page.quarter_turns).then(scaled), place.quarter_turns);
    return turned.then(Affine::shift(turned(page.box).min * -1));
}

Box usable_bed(const PlannerSettings& settings) {
    Box bed = settings.machine.bed();
    if (settings.knife.media_width > bed.max.x)
        throw Error("bad-option"_code,
                    "MediaWidth={} is wider than the machine, which cuts {} mm. Give the usable width of the roll.",
                    decimal(*settings.knife.media_width), decimal(bed.max.x));
    bed.max.x = settings.knife.media_width.value_or(bed.max.x);
    bed.min = settings.origin;
    if (bed.empty())
        throw Error("bad-option"_code,
                    "CustomOffsetX and CustomOffsetY put the origin off the bed. Make them smaller.");
    return bed;
}

Position settle_position(const Page& page, const Box& needed, const PlannerSettings& settings) {
    if (settings.place.position != Position::Auto)
        return settings.place.position;
    if (page.kind == PageKind::None)
        return Position::TopLeft;
    const Box bed = usable_bed(settings);
    const auto stays_on = [&](Point offset) {
        return bed.grown(bed_slack).contains(Affine::shift(bed.min + offset)(needed));
    };
    // Offsets may be what brings the artwork onto the bed. If they are what pushes it off, that is their fault.
    if (stays_on({}) || stays_on(settings.place.offset))
        return Position::Page;
    const Box sheet = orient(page, settings)(page.box);
    return page.kind == PageKind::Frame || !fits(sheet.width(), sheet.height(), bed) ? Position::TopLeft
                                                                                     : Position::Page;
}

void note_position(const Page& page, Position settled, const PlannerSettings& settings, Report& report) {
    if (settings.place.position != Position::Auto || settled != Position::TopLeft)
        return;
    const Box sheet = orient(page, settings)(page.box);
    report.note("placed-top-left"_code,
                "The artwork goes to the top left of the bed, because {}. Position, OffsetX and OffsetY move it.",
                page.kind == PageKind::None    ? "the file has no page"
                : page.kind == PageKind::Frame ? "its page leaves no room around it"
                                               : fmt::format("its page of {} is larger than the bed",
                                                             spoken_size(sheet.width(), sheet.height())));
}

Point position(const Box& needed, Position where, const PlannerSettings& settings) {
    const Box bed = usable_bed(settings);
    Point shift = bed.min;
    if (where == Position::TopLeft)
        shift = bed.min - needed.min;
    if (where == Position::Centre) {
        shift = bed.centre() - needed.centre();
        if (settings.machine.family->knife)
            shift.y = -needed.min.y; // A roll has no middle.
    }
    return shift + settings.place.offset;
}

bool is_on_bed(const Box& needed, const PlannerSettings& settings) {
    return usable_bed(settings).grown(bed_slack).contains(needed);
}

void check_fits(const Box& needed, const PlannerSettings& settings, std::string_view extra, const Box& cuts) {
    if (is_on_bed(needed, settings))
        return;
    const Box bed = usable_bed(settings);
    const auto [cure, advice] = remedy(needed, cuts, bed, settings);
    throw Error("off-bed"_code, cure, "The artwork{} is off the {} bed: {}. {}.",
                extra.empty() ? "" : fmt::format(", with {},", extra), spoken_size(bed.width(), bed.height()),
                overhangs(needed, bed), advice);
}

} // namespace burin
