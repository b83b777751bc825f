#include "common/messages/error.h"
#include "ppd/models/catalogue.h"

#include <charconv>

// The options that each of the eight pens has.
namespace burin {
namespace {

std::vector<std::string> names_in(const std::string& list) {
    std::vector<std::string> names = split(list, ',');
    std::erase(names, "");
    return names;
}

std::vector<Rgb> colours_in(const std::string& option, const std::string& list) {
    std::vector<Rgb> colours;
    for (const std::string& name : names_in(list)) {
        const std::string_view digits = std::string_view(name).substr(name.starts_with('#') ? 1 : 0);
        unsigned code = 0;
        if (digits.size() != 6 ||
            std::from_chars(digits.data(), digits.data() + 6, code, 16).ptr != digits.data() + 6)
            throw Error("bad-option"_code,
                        "{} cannot be {}. Give colours as six hexadecimal digits, such as 3465A4,000080.", option,
                        in_quotes(list));
        colours.push_back(
            {static_cast<int>(code >> 16U), static_cast<int>(code >> 8U & 255U), static_cast<int>(code & 255U)});
    }
    return colours;
}

void declare_speed(OptionTable& t, Pen pen) {
    const Speeds& usual = t.model.family->speeds;
    const std::string name(pen_names[pen]);
    t.number_or(
        {name + "Speed", name + " speed", "For cutting and engraving. Auto has a default for each."},
        [&p = t.settings.pens[pen], usual](std::optional<double> speed) {
            p.speed = speed.value_or(usual.cutting);
            p.engrave_speed = speed.value_or(usual.engraving);
        },
        {"Auto", fmt::format("Cut at {}, engrave at {}", usual.cutting, usual.engraving)}, {}, speed_range(t.model),
        listed_speeds(t.model));
}

/// `ways` are those in which the pen can run. A pen that a job skips is placed as it would run without that.
void declare_mode(OptionTable& t, Pen pen, const std::string& help,
                  std::vector<OptionTable::Alternative<PenMode>> ways) {
    PenSettings& p = t.settings.pens[pen];
    const std::string name(pen_names[pen]);
    const PenMode usual = ways.front().meaning;
    ways.insert(ways.end(),
                {{"Skip", "Skip, but keep its place", PenMode::Skip}, {"Ignore", "Ignore", PenMode::Skip}});
    Option& option = t.choice<PenMode>(
        {name + "Mode", name + " mode",
         help + " Skip leaves the rest where it is. Ignore places the rest as if this pen were not drawn."},
        p.mode, ways);
    p.placed_as = usual;
    option.store = [&p, usual, store_mode = option.store](const std::string& value) {
        store_mode(value);
        if (value != "Skip")
            p.placed_as = p.mode;
        else if (p.placed_as == PenMode::Skip)
            p.placed_as = usual;
    };
}

void declare_laser_pen(OptionTable& t, Pen pen) {
    PenSettings& p = t.settings.pens[pen];
    const std::string name(pen_names[pen]);
    declare_mode(
        t, pen,
        "Auto cuts thin strokes and engraves the rest. Cut cuts all strokes, and the outlines of fills and text.",
        {{"Auto", "Cut thin lines, engrave the rest", PenMode::Auto},
         {"Cut", "Cut lines and outlines", PenMode::Cut},
         {"Engrave", "Engrave everything", PenMode::Engrave}});
    t.number({name + "Power", name + " power", "Percent of the laser's full power."}, p.power, 20, {0, 100, "%"},
             series(0, 100));
    declare_speed(t, pen);
    catalogue_of(*t.model.family).pen_options(t, pen);
}

void declare_knife_pen(OptionTable& t, Pen pen) {
    PenSettings& p = t.settings.pens[pen];
    const std::string name(pen_names[pen]);
    declare_mode(t, pen, "Cut cuts all strokes, and the outlines of fills and text. Auto cuts thin strokes only.",
                 {{"Cut", "Cut lines and outlines", PenMode::Cut}, {"Auto", "Cut thin lines only", PenMode::Auto}});
    catalogue_of(*t.model.family).pen_options(t, pen);
    t.number_or({name + "BladeOffset", name + " blade offset", "Replaces BladeOffset for this pen."},
                p.blade_offset, {"Job", "As the job"}, {}, *t.find("BladeOffset")->range,
                t.find("BladeOffset")->listed);
}

void declare_selection(OptionTable& t, Pen pen) {
    PenSettings& p = t.settings.pens[pen];
    const std::string name(pen_names[pen]);
    t.text({name + "Color", name + " also takes colours",
            "Colours that select this pen whatever their hue, such as 3465A4,000080."},
           [&p, name](const std::string& list) { p.colours = colours_in(name + "Color", list); });
    t.text({name + "Layer", name + " also takes layers",
            "PDF, Inkscape or DXF layers that go to this pen whatever their colours, separated by commas."},
           [&p](const std::string& list) { p.layers = names_in(list); });
    t.text({name + "Spot", name + " also takes spot colours",
            "Spot colours that select this pen, separated by commas."},
           [&p](const std::string& list) { p.spots = names_in(list); });
}

} // namespace

KnifePenOptions::KnifePenOptions(Pen pen) {
    const std::string name(pen_names[pen]);
    force = {name + "Force", name + " force", "On the blade, in grams."};
    speed = {name + "Speed", name + " speed", "While cutting. The machine takes it in tens."};
    acceleration = {name + "Acceleration", name + " acceleration", "In g."};
}

Range speed_range(const Model& model) {
    const Speeds& speeds = model.family->speeds;
    return {speeds.least, speeds.most, std::string(speeds.unit)};
}

std::vector<double> listed_speeds(const Model& model) {
    const double most = std::min(500.0, speed_range(model).most);
    if (model.family->knife)
        return series(10, most, 10);
    return series(model.family->speeds.least, 0.9, 0.1) + series(1, 100) + series(110, most, 10);
}

void declare_pen_options(OptionTable& table) {
    for (const Pen pen : all_pens) {
        const std::string name(pen_names[pen]);
        table.begin_group(name + " pen");
        if (table.model.family->knife)
            declare_knife_pen(table, pen);
        else
            declare_laser_pen(table, pen);
        table.number({name + "Passes", name + " passes", "How often each path is cut and each engraving burnt."},
                     table.settings.pens[pen].passes, 1, {1, 100}, series(1, 10));
        table.flag({name + "Score", name + " only scores",
                    "Its lines mark the surface and free nothing, so they get no kerf or tabs, and run before "
                    "their part is free."},
                   table.settings.pens[pen].scores, false);
    }
    table.begin_group("Choosing pens");
    for (const Pen pen : all_pens)
        declare_selection(table, pen);
}

} // namespace burin
