#include "filters/plan/sheets/sheets.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/plan/placing/placement.h"
#include "filters/plan/scanning/run_up.h"
#include "filters/plan/sheets/packing.h"
#include "filters/plan/sheets/placements.h"

#include <map>

namespace burin {
namespace {

using Layout = std::vector<std::vector<Placement>>;

/// Tabs need material beyond them, between parts and at the sheet's edge.
double tab_margin(const PlannerSettings& settings) {
    constexpr double least_margin = 1.5;
    return settings.plan.tabs > 0 ? least_margin : 0;
}

/// A part that was drawn as large as the sheet may have been rounded up a little.
constexpr double drawn_rounding = 0.01;

Box sheet_of(const PlannerSettings& settings) {
    const Box bed = usable_bed(settings);
    const Point room =
        bed.max - bed.min - Point{std::max(0.0, settings.place.offset.x), std::max(0.0, settings.place.offset.y)};
    const Point size{settings.sheets.width.value_or(room.x), settings.sheets.height.value_or(room.y)};
    if (size.x > room.x + 1e-6 || size.y > room.y + 1e-6 || size.x <= 0 || size.y <= 0)
        throw Error("bad-option"_code,
                    "A sheet of {} does not fit the {} that the bed has beyond OffsetX and OffsetY{}. Lower "
                    "SheetWidth or SheetHeight.",
                    spoken_size(size.x, size.y), spoken_size(room.x, room.y),
                    settings.knife.media_width ? ", within MediaWidth" : "");
    return {{0, 0}, size};
}

/// The part of a sheet that work may take, leaving what the tool needs around it.
Box room_on(const Box& sheet, const std::vector<Artwork>& pages, const PlannerSettings& settings) {
    const KnifeSettings& knife = settings.knife;
    double all_round =
        1.5 * std::abs(settings.plan.kerf) + (knife.weed_border || knife.weed_spacing ? knife.weed_margin : 0);
    const bool engraves = std::ranges::any_of(
        pages, [&](const Artwork& page) { return !page.as_placed(settings).engraved_bounds().empty(); });
    const double run_up = engraves ? run_up_margin(settings.machine) : 0;
    double swing = 0;
    for (const Pen pen : all_pens)
        swing = std::max(swing, knife.driver_compensates ? settings.blade_offset(settings.pens[pen]) : 0);
    all_round += swing + tab_margin(settings);
    Point margin{all_round, all_round};
    (settings.engrave.axis == Axis::X ? margin.x : margin.y) = std::max(all_round, run_up);
    return {sheet.min + margin, sheet.max - margin + Point{drawn_rounding, drawn_rounding}};
}

/// Nearer than this, parts would cut into each other, or be taken to touch.
double gap_of(const PlannerSettings& settings) {
    const double kerf = std::abs(settings.plan.kerf);
    return std::max({settings.sheets.gap, std::max(0.1, kerf) + 0.05,
                     settings.plan.tabs > 0 ? 2 * kerf + tab_margin(settings) : 0});
}

std::vector<PackingItem> all_parts(const std::vector<Artwork>& pages, const PlannerSettings& settings,
                                   Report& report) {
    std::vector<PackingItem> all;
    for (const Artwork& page : pages)
        std::ranges::move(parts_of(page, settings, report), std::back_inserter(all));
    return all;
}

bool each_fits(const std::vector<PackingItem>& parts, const std::vector<Artwork>& pages,
               const PlannerSettings& settings) {
    const Box room = room_on(sheet_of(settings), pages, settings);
    return std::ranges::none_of(parts, [&](const PackingItem& part) {
        return ways_to_lie(part.area, room.max - room.min, settings.sheets.keep_grain).empty();
    });
}

void check_count(double pieces, double points) {
    constexpr int most_pieces = 5000;
    constexpr int most_millions = 10;
    if (pieces > most_pieces || points > most_millions * 1e6)
        throw Error(
            "over-limit"_code,
            "The job has more than the limit of {} pieces or {} million points to lay out. Do fewer at a time.",
            most_pieces, most_millions);
}

double points_in(const PackingItem& item) {
    double points = 0;
    for (const Cut& cut : item.cuts)
        points += static_cast<double>(cut.path.size());
    return points;
}

/// The same for two areas that differ only in where they are.
std::vector<int64_t> likeness_of(const Paths& area) {
    std::vector<int64_t> key;
    for (const Path& ring : area)
        for (const Point point : ring)
            key.insert(key.end(), {std::llround((point.x - area[0][0].x) * 1000),
                                   std::llround((point.y - area[0][0].y) * 1000)});
    return key;
}

Layout arranged(const std::vector<Artwork>& pages, const Box& sheet, const PlannerSettings& settings,
                Report& report) {
    const Box room = room_on(sheet, pages, settings);
    PackingProblem problem{{}, {}, room.max - room.min, gap_of(settings)};
    std::vector<Placement> items;
    std::map<std::vector<int64_t>, size_t> known;
    double points = 0;
    for (PackingItem& part : all_parts(pages, settings, report)) {
        const auto [shape, is_new] = known.try_emplace(likeness_of(part.area), problem.shapes.size());
        if (is_new)
            problem.shapes.push_back(
                {part.area, ways_to_lie(part.area, problem.sheet, settings.sheets.keep_grain)});
        const Packable& model = problem.shapes[shape->second];
        if (const Box box = bounds(part.area); model.ways.empty())
            throw Error("part-too-large"_code,
                        "The part of {} at {} on page {} fits no sheet: there is room for {}{}. Use a "
                        "larger sheet, or divide the part.",
                        spoken_size(box.width(), box.height()), spoken_place(box.min.x, box.min.y),
                        part.page->page.number, spoken_size(room.width(), room.height()),
                        settings.sheets.keep_grain ? ", and KeepGrain does not let it turn" : "");
        const Affine onto_model = Affine::shift(model.area[0][0] - part.area[0][0]);
        check_count(static_cast<double>(items.size()) + settings.sheets.repeat,
                    points += points_in(part) * settings.sheets.repeat);
        items.insert(items.end(), static_cast<size_t>(settings.sheets.repeat),
                     {std::make_shared<const PackingItem>(std::move(part)), onto_model});
        problem.items.resize(items.size(), shape->second);
    }
    if (items.empty())
        return {};
    Packing packing = pack_boxes(problem);
    if (Packing closer = pack_shapes(problem); closer.beats(packing))
        packing = std::move(closer);
    Layout layout(packing.sheets);
    for (size_t i = 0; i < items.size(); ++i)
        layout[packing.places[i].sheet].push_back(
            {items[i].item, items[i].move.then(packing.places[i].move).then(Affine::shift(room.min))});
    return layout;
}

/// In rows, from the drawing's own place if they all fit from there.
void add_repeated(const Artwork& page, const Box& room, const PlannerSettings& settings, Layout& layout) {
    const auto item = std::make_shared<const PackingItem>(whole_page(page, settings));
    if (item->area.empty())
        return;
    const int count = settings.sheets.repeat;
    check_count(count, points_in(*item) * count);
    const Box box = bounds(item->area);
    const Point pitch = box.max - box.min + Point{1, 1} * gap_of(settings);
    const auto grid_from = [&](Point corner) {
        const Point space = room.max - corner + Point{1, 1} * (gap_of(settings) + 1e-6);
        return std::pair(static_cast<int>(std::clamp(space.x / pitch.x, 0.0, 1e4)),
                         static_cast<int>(std::clamp(space.y / pitch.y, 0.0, 1e4)));
    };
    const bool stays = page.page.kind != PageKind::None && settings.place.position != Position::TopLeft &&
                       room.contains(box) && grid_from(box.min).first * grid_from(box.min).second >= count;
    const Point corner = stays ? box.min : room.min;
    const auto [across, down] = grid_from(corner);
    if (across * down == 0)
        throw Error("part-too-large"_code,
                    "The drawing of {} on page {} fits no sheet: there is room for {}. Use a larger sheet, Rotate, "
                    "or Arrange=True.",
                    spoken_size(box.width(), box.height()), page.page.number,
                    spoken_size(room.width(), room.height()));
    for (int copy = 0; copy < count; ++copy) {
        const std::div_t place = std::div(copy % (across * down), across);
        if (place.quot + place.rem == 0)
            layout.emplace_back();
        layout.back().push_back(
            {item, Affine::shift(corner - box.min + Point{place.rem * pitch.x, place.quot * pitch.y})});
    }
}

void centre_on(const Box& sheet, std::vector<Placement>& placements) {
    Box used;
    for (const Placement& each : placements)
        used.add(each.box());
    for (Placement& each : placements)
        each.move = each.move.then(Affine::shift(sheet.centre() - used.centre()));
}

void report_use(const Layout& layout, const Box& sheet, bool of_parts, Report& report) {
    size_t count = 0;
    double material = 0;
    for (const std::vector<Placement>& placements : layout) {
        count += placements.size();
        for (const Placement& each : placements)
            material += each.item->material;
    }
    double length = 0;
    for (const Placement& each : layout.back())
        length = std::max(length, each.box().max.y);
    const double used = sheet.width() * (sheet.height() * static_cast<double>(layout.size() - 1) + length);
    report.note("laid-out"_code,
                "Laid out: {} on {} of {}, using the first {} mm of {}. The work covers {} % of what is used.",
                counted(count, of_parts ? "part" : "drawing"), counted(layout.size(), "sheet"),
                spoken_size(sheet.width(), sheet.height()), decimal(length, 1),
                layout.size() > 1 ? "the last" : "its height", decimal(100 * material / std::max(used, 1e-9), 0));
}

} // namespace

std::vector<Artwork> lay_out_sheets(const std::vector<Artwork>& pages, const PlannerSettings& settings,
                                    Report& report) {
    report.progress("Laying out the sheets");
    const Box sheet = sheet_of(settings);
    Layout layout;
    if (settings.sheets.arrange)
        layout = arranged(pages, sheet, settings, report);
    else
        for (const Artwork& page : pages)
            add_repeated(page, room_on(sheet, pages, settings), settings, layout);
    if (layout.empty())
        return {};
    report_use(layout, sheet, settings.sheets.arrange, report);
    std::vector<Artwork> sheets;
    for (int number = 1; number <= std::ssize(layout); ++number) {
        if (!selects(settings.sheet_ranges, number))
            continue;
        if (settings.place.position == Position::Centre)
            centre_on(sheet, layout[number - 1]);
        sheets.push_back(sheet_artwork(number, sheet, layout[number - 1], settings));
    }
    if (sheets.empty())
        throw Error("bad-option"_code, "The job takes {}, and page-ranges selects none. Choose sheets that exist.",
                    counted(layout.size(), "sheet"));
    return sheets;
}

PlannerSettings for_sheets(PlannerSettings settings) {
    settings.place = {Position::Page, settings.place.offset};
    // A stamp has been mirrored already, and this undoes its being mirrored again.
    settings.place.mirror = settings.engrave.mode == EngraveMode::Stamp;
    return settings;
}

bool fits_sheets(const std::vector<Artwork>& pages, const PlannerSettings& settings) {
    Report unheard;
    if (settings.sheets.arrange)
        return each_fits(all_parts(pages, settings, unheard), pages, settings);
    const Box room = room_on(sheet_of(settings), pages, settings);
    return std::ranges::all_of(pages, [&](const Artwork& page) {
        const Box box = bounds(whole_page(page, settings).area);
        return box.empty() || (box.width() <= room.width() && box.height() <= room.height());
    });
}

bool could_be_arranged(const std::vector<Artwork>& pages, const PlannerSettings& settings) {
    Report unheard;
    const std::vector<PackingItem> parts = all_parts(pages, settings, unheard);
    return parts.size() > pages.size() && each_fits(parts, pages, settings);
}

} // namespace burin
