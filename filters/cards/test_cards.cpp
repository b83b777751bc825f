#include "filters/cards/test_cards.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"
#include "filters/cards/lettering.h"
#include "filters/plan/cutting/blade.h"
#include "filters/plan/placing/placement.h"

namespace burin {
namespace {

using Tuning = std::shared_ptr<const PenSettings>;

constexpr double margin = 5;
constexpr double text_height = 3;

class Card {
public:
    explicit Card(const PlannerSettings& settings) : settings_(settings) {
        // Enough to see on card or wood, and too little to cut through.
        constexpr double gentle_power = 10;
        constexpr double gentle_speed = 50;
        PenSettings gentle = settings.pens[Pen::Black];
        if (!settings.machine.family->knife) {
            gentle.power = std::min({gentle.power, gentle_power, settings.machine.power_limit});
            gentle.speed = std::min(gentle.engrave_speed.value_or(gentle_speed), gentle_speed);
        }
        marking_ = std::make_shared<const PenSettings>(gentle);
    }

    void mark(const Paths& paths) {
        for (const Path& path : paths)
            marks_.push_back({Pen::Black, path, marking_});
    }

    void write(std::string_view text, Point at, double align = 0) {
        mark(lettering(text, at - Point{align * lettering_width(text, text_height), 0}, text_height));
    }

    void cut(const Path& path, const Tuning& tuning = nullptr) {
        for (int pass = 0; pass < settings_.pens[Pen::Red].passes; ++pass)
            cuts_.push_back({Pen::Red, path, tuning});
    }

    /// Returns where the card's origin lands on the bed.
    Point place(Toolpath& toolpath) {
        toolpath.cuts = marks_;
        toolpath.cuts.insert(toolpath.cuts.end(), cuts_.begin(), cuts_.end());
        const Point shift = position(bounds(toolpath.cuts).grown(margin), settings_.place.position, settings_);
        for (Cut& cut : toolpath.cuts)
            cut.path = transformed(std::move(cut.path), Affine::shift(shift));
        if (Report unheard; settings_.machine.family->knife) {
            add_aligning_cut(toolpath.cuts, bounds(toolpath.cuts), settings_, unheard);
            allow_for_blade(toolpath.cuts, settings_);
        }
        toolpath.marked = bounds(toolpath.cuts);
        check_fits(toolpath.marked, settings_);
        return shift;
    }

    Toolpath finish() {
        Toolpath toolpath;
        place(toolpath);
        return toolpath;
    }

    const PenSettings& marking() const { return *marking_; }

private:
    const PlannerSettings& settings_;
    Tuning marking_;
    std::vector<Cut> marks_;
    std::vector<Cut> cuts_;
};

void warn_of_ignored(const PlannerSettings& settings, Report& report) {
    if (settings.place.scale != 100 || settings.place.mirror || settings.place.quarter_turns != 0 ||
        settings.plan.kerf != 0)
        report.warn("option-ignored"_code,
                    "A test card ignores Scale, Mirror, Rotate and Kerf, so that it can be measured.");
    if (settings.copies > 1 && settings.machine.family->knife)
        report.warn("copies"_code, "A test card is cut once, not as {} copies.", settings.copies);
}

std::vector<double> default_strengths(const MachineSettings& machine) {
    if (machine.family->knife)
        return {40, 60, 80, 100, 120};
    const double most = std::min(machine.power_limit, machine.family->laser->card_power);
    std::vector<double> powers;
    for (int fifth = 1; fifth <= 5; ++fifth)
        powers.push_back(std::floor(most * fifth * 2) / 10);
    return powers;
}

/// Upright bars in three bands, all swept from left to right.
Engraving bit_order_bars(const PlannerSettings& settings, Point at, double strength) {
    constexpr int bytes = 40;
    constexpr int rows_per_band = 40;
    constexpr int row_spacing = 2;
    Engraving engraving{{Pen::Black, strength, Axis::X, mm_per_inch / settings.machine.steps_x}, {}};
    Raster& raster = engraving.raster;
    raster.first_row = static_cast<int>(at.y / raster.pitch);
    const int first_column = static_cast<int>(at.x / raster.pitch) / 8 * 8;
    // The middle band's bars start half way through a byte, and end half way through another. Under the right
    // order they are solid. Under the wrong one a hairline splits off each side.
    for (int row = 0; row < 3 * rows_per_band * row_spacing; ++row) {
        const bool middle = row / (rows_per_band * row_spacing) == 1;
        std::vector<uint8_t> bits;
        for (int byte = 0; byte < bytes; byte += 5)
            for (const unsigned dots : {middle ? 0x03U : 0U, 0xFFU, middle ? 0xC0U : 0U, 0U, 0U})
                bits.push_back(static_cast<uint8_t>(dots));
        raster.rows.push_back({bits, first_column});
        if (row % row_spacing == 0)
            engraving.lines.push_back({raster.first_row + row, {first_column, first_column + 8 * bytes}});
    }
    return engraving;
}

} // namespace

Toolpath grid_card(const PlannerSettings& settings, std::vector<double> strengths, std::vector<double> speeds,
                   Report& report) {
    constexpr double side = 10;
    constexpr double pitch = 16;
    constexpr Point first{margin + 16, margin + 14};
    warn_of_ignored(settings, report);
    const Family& family = *settings.machine.family;
    if (strengths.empty())
        strengths = default_strengths(settings.machine);
    if (speeds.empty())
        speeds = family.knife ? std::vector<double>{50, 100, 200, 300} : std::vector<double>{5, 10, 20, 40, 80};
    Card card(settings);
    card.write(fmt::format("{} across", family.knife ? "force g" : "power %"), {first.x, margin});
    for (size_t column = 0; column < strengths.size(); ++column)
        card.write(decimal(strengths[column], 1),
                   {first.x + pitch * static_cast<double>(column) + side / 2, first.y - 6}, 0.5);
    for (size_t row = 0; row < speeds.size(); ++row) {
        const double top = first.y + pitch * static_cast<double>(row);
        card.write(decimal(speeds[row], 1), {first.x - 3, top + (side - text_height) / 2}, 1);
        for (size_t column = 0; column < strengths.size(); ++column) {
            PenSettings tuning = settings.pens[Pen::Red];
            tuning.speed = speeds[row];
            if (family.knife)
                tuning.force = std::round(strengths[column]);
            else
                tuning.power = strengths[column];
            const Point corner{first.x + pitch * static_cast<double>(column), top};
            card.cut(outline({corner, corner + Point{side, side}}), std::make_shared<const PenSettings>(tuning));
        }
    }
    card.write(fmt::format("speed {} down", family.speeds.unit),
               {first.x, first.y + pitch * static_cast<double>(speeds.size())});
    return card.finish();
}

Toolpath kerf_card(const PlannerSettings& settings, Report& report) {
    constexpr int pieces = 9;
    constexpr double piece = 10;
    constexpr Box window{{margin + 8, margin + 8}, {margin + 8 + pieces * piece, margin + 23}};
    warn_of_ignored(settings, report);
    Card card(settings);
    card.write("push together - kerf is gap/10", window.min + Point{0, window.height() + 3});
    for (int line = 1; line < pieces; ++line) {
        const double x = window.min.x + line * piece;
        card.cut(
            {{x, line % 2 == 0 ? window.max.y : window.min.y}, {x, line % 2 == 0 ? window.min.y : window.max.y}});
    }
    card.cut(outline(window));
    card.cut(outline({window.min - Point{8, 8}, window.max + Point{8, 10}}));
    return card.finish();
}

Toolpath first_run_card(const PlannerSettings& settings, Report& report) {
    constexpr int across = 100;
    constexpr int down = 50;
    constexpr Point corner{margin, margin};
    warn_of_ignored(settings, report);
    Card card(settings);
    card.mark({{corner + Point{across, 0}, corner, corner + Point{0, down}}});
    for (int mm = 10; mm <= across; mm += 10)
        card.mark({{corner + Point{static_cast<double>(mm), 0},
                    corner + Point{static_cast<double>(mm), mm % 50 == 0 ? 5.0 : 2.5}}});
    card.write("100 mm", corner + Point{across, 7}, 1);
    for (int mm = 10; mm <= down; mm += 10)
        card.mark({{corner + Point{0, static_cast<double>(mm)},
                    corner + Point{mm % 50 == 0 ? 5.0 : 2.5, static_cast<double>(mm)}}});
    card.write("50 mm", corner + Point{7, down - text_height});
    card.mark(lettering("f", corner + Point{12, 12}, 24));
    const bool has_raster = settings.machine.family->laser && settings.machine.family->laser->bit_order_in_doubt;
    if (has_raster)
        card.write("bit order", corner + Point{50, 30});
    Toolpath toolpath;
    const Point shift = card.place(toolpath);
    if (has_raster) {
        const double power = settings.engrave_power(Pen::Black);
        toolpath.engravings.push_back(bit_order_bars(settings, shift + corner + Point{50, 20},
                                                     power > 0 ? std::min(1.0, card.marking().power / power) : 1));
    }
    return toolpath;
}

} // namespace burin
