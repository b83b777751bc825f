#include "common/geometry/units.h"
#include "ppd/options/option_table.h"

// The options that apply to a job as a whole. Names and values are public: add, but never rename or remove.
namespace burin {
namespace {

void declare_common(OptionTable& t) {
    Settings& s = t.settings;
    const bool laser = !t.model.family->knife;
    t.begin_group("Job");
    t.text({"Material", "Material", "A preset that sets the pens. `burin material list` shows them."},
           [&s](const std::string& name) { s.material = name; });
    if (laser) {
        t.flag({"Cut", "Cut the lines", "False leaves out all cutting."}, s.read.cut, true);
        t.flag({"Engrave", "Engrave the rest", "False leaves out all engraving."}, s.read.engrave, true);
    }
    t.number_or({"CutWidth", "Cut lines up to",
                 "The widest stroke that a pen in Auto mode cuts. Auto is 0.2 mm, or on a page of line work with "
                 "no such strokes, the width of its outlines."},
                s.read.cut_width, {"Auto", "Automatic"}, {}, {0, 100, "mm"},
                {0.03, 0.08, 0.1, 0.2, 0.27, 0.36, 0.5, 0.55, 1, 2});
    if (laser) {
        const std::span<const double> only = t.model.resolutions;
        t.number({"Resolution", "Engraving resolution", "Dots and lines to the inch."}, s.engrave.dpi,
                 only.empty() ? t.model.family->laser->usual_dpi : only[0],
                 only.empty() ? Range{25, 1000, "dpi", true}
                              : Range{std::ranges::min(only), std::ranges::max(only), "dpi", true},
                 only.empty() ? std::vector<double>{100, 125, 200, 250, 300, 333, 500, 1000}
                              : std::vector<double>(only.begin(), only.end()))
            .only_listed = !only.empty();
        t.choice<Halftone>({"Halftone", "Engraving of greys",
                            "How greys become dots. Auto is Lines for large greys on a machine that is slow at "
                            "dots, and otherwise FloydSteinberg."},
                           s.engrave.halftone,
                           {{"Auto", "Automatic", Halftone::Auto},
                            {"FloydSteinberg", "Photo (Floyd-Steinberg)", Halftone::FloydSteinberg},
                            {"Jarvis", "Photo, smooth (Jarvis)", Halftone::Jarvis},
                            {"Stucki", "Photo, sharp (Stucki)", Halftone::Stucki},
                            {"Atkinson", "Photo, high contrast (Atkinson)", Halftone::Atkinson},
                            {"Ordered", "Fine pattern (ordered)", Halftone::Ordered},
                            {"Screen", "Newspaper dots (clustered)", Halftone::Screen},
                            {"Lines", "Lines (quick without a raster command)", Halftone::Lines},
                            {"Threshold", "Black and white (threshold)", Halftone::Threshold}})
            .aliases = {{"Floyd-Steinberg", "FloydSteinberg"},
                        {"Bayer", "Ordered"},
                        {"ClusteredDot", "Screen"},
                        {"Clustered", "Screen"}};
    }
    t.choice<Position>(
         {"Position", "Position",
          "Page puts the page's top left on the bed's. Auto is Page, but TopLeft where there is no page, or the "
          "page is larger than the bed and the artwork would fall off. TopLeft and Center place the artwork, "
          "whatever its page. Offset is Page, moved by OffsetX and OffsetY."},
         s.place.position,
         {{"Auto", "As on the page, if there is one", Position::Auto},
          {"Page", "As on the page", Position::Page},
          {"TopLeft", "Artwork at the top left", Position::TopLeft},
          {"Center", "Artwork in the centre", Position::Centre},
          {"Offset", "Page moved by the offsets", Position::Offset}})
        .aliases = {{"Centre", "Center"}, {"Centred", "Center"}, {"Centered", "Center"}, {"Artwork", "TopLeft"}};
    t.flag({"Mirror", "Mirror", "Flips left and right, before any rotation."}, s.place.mirror, false);
    t.choice<int>({"Rotate", "Rotate", "Degrees clockwise."}, s.place.quarter_turns,
                  {{"0", "No", 0},
                   {"90", "90 degrees clockwise", 1},
                   {"180", "180 degrees", 2},
                   {"270", "90 degrees anticlockwise", 3}})
        .aliases = {{"-90", "270"}};
}

void declare_placement(OptionTable& t) {
    Settings& s = t.settings;
    t.begin_group("Size and place");
    const std::vector<double> offsets = series(0, 20, 5) + series(30, 100, 10) + series(150, 300, 50);
    t.number({"OffsetX", "Move right", "Moves the work to the right of its Position."}, s.place.offset.x, 0,
             {-30000, 30000, "mm"}, offsets);
    t.number({"OffsetY", "Move down", "Moves the work down from its Position."}, s.place.offset.y, 0,
             {-30000, 30000, "mm"}, offsets);
    t.number({"Scale", "Scale", "The only option that changes size. CutWidth applies before it."}, s.place.scale,
             100, {5, 1000, "%"}, series(5, 200) + series(250, 1000, 50));
    t.number_or({"SvgDPI", "SVG px per inch",
                 "The size of a px in SVG files. Auto goes by the program that wrote the file."},
                s.read.svg_dpi, {"Auto", "Automatic"}, {}, {1, 10000}, {72, 90, 96});
    t.choice<std::optional<double>>(
         {"Units", "DXF unit", "The unit of a DXF file. Auto takes the one that it states, or else mm."},
         s.read.mm_per_dxf_unit,
         {{"Auto", "As the file states", std::nullopt},
          {"mm", "Millimetres", 1},
          {"cm", "Centimetres", 10},
          {"m", "Metres", 1000},
          {"in", "Inches", mm_per_inch}})
        .aliases = {{"inch", "in"}, {"inches", "in"}};
    t.flag({"Crop", "Crop to the page", "False enlarges the page to hold all that is drawn."}, s.read.crop, true);
    t.choice<Headers>(
        {"Headers", "Headers and footers",
         "The lines that an app adds to a page. Auto doubts a browser's, and leaves out a CAD licence stamp."},
        s.read.headers,
        {{"Auto", "Automatic", Headers::Auto},
         {"Skip", "Leave them out", Headers::Skip},
         {"Keep", "Keep them", Headers::Keep}});
    if (!t.model.family->knife)
        t.number_or({"ImageDPI", "Image resolution", "Overrides the resolution that a PNG or JPEG file states."},
                    s.read.image_dpi, {"Auto", "As the file states"}, {}, {1, 10000, "dpi"},
                    {72, 96, 150, 300, 600});
}

void declare_overcut(OptionTable& t) {
    t.number({"Overcut", "Overcut", "How far a closed cut runs on past its start."}, t.settings.overcut, 0,
             {0, 10, "mm"}, series(0, 3, 0.25));
}

void declare_cutting(OptionTable& t) {
    PlanSettings& plan = t.settings.plan;
    t.begin_group("Cutting");
    t.choice<CutOrder>(
         {"CutOrder", "Order of cuts",
          "Optimized cuts what is inside a part before its outline, across pens too. Pens never leaves pen "
          "order. Drawing follows the file."},
         plan.order,
         {{"Optimized", "Holes first, shortest travel", CutOrder::Optimised},
          {"Pens", "Strictly pen by pen", CutOrder::Pens},
          {"Drawing", "As drawn", CutOrder::Drawing}})
        .aliases = {{"Optimised", "Optimized"}};
    t.flag(
        {"CutOnce", "Cut shared lines once", "False cuts lines that lie on each other as often as they are drawn."},
        plan.cut_once, true);
    t.number({"Kerf", "Kerf",
              "The width of the cut. Outlines grow and holes shrink by half of it. A negative one does the "
              "reverse, for stencils and slots."},
             plan.kerf, 0, {-5, 5, "mm"}, series(-0.4, -0.1, 0.1) + series(0, 0.4, 0.02) + series(0.5, 1, 0.1));
    t.number({"Tabs", "Holding tabs per part", "Uncut gaps in each outline, which hold the part in the sheet."},
             plan.tabs, 0, {0, 50}, series(0, 8));
    t.number({"TabWidth", "Tab width", "The material that each tab leaves, once Kerf is allowed for."},
             plan.tab_width, 0.5, {0.1, 20, "mm"}, {0.2, 0.3, 0.5, 0.8, 1, 1.5, 2, 3});
    if (t.model.family->laser)
        declare_overcut(t);
}

void declare_sheets(OptionTable& t) {
    SheetSettings& s = t.settings.sheets;
    t.begin_group("Sheets");
    t.flag({"Arrange", "Arrange the parts",
            "Packs the parts onto sheets by their true shapes. Further sheets are further pages."},
           s.arrange, false);
    if (t.model.family->laser)
        t.number({"Repeat", "Repeat the drawing", "Lays out this many of the drawing, side by side or arranged."},
                 s.repeat, 1, {1, 1000}, series(1, 20));
    const std::vector<double> sizes = series(100, 1200, 100);
    t.number_or({"SheetWidth", "Sheet width", "For Arrange and Repeat."}, s.width, {"Bed", "As the bed"}, {},
                {5, 30000, "mm"}, sizes);
    t.number_or({"SheetHeight", "Sheet height", "The same for the height."}, s.height, {"Bed", "As the bed"}, {},
                {5, 30000, "mm"}, sizes);
    t.number({"PartGap", "Gap between parts", "For Arrange and Repeat. It is never less than the kerf needs."},
             s.gap, 2, {0, 500, "mm"}, {0.5, 1, 2, 3, 5, 10});
    t.flag({"KeepGrain", "Keep the grain", "Arrange then turns parts only by half turns."}, s.keep_grain, false);
}

void declare_engraving(OptionTable& t) {
    EngraveSettings& e = t.settings.engrave;
    t.begin_group("Engraving");
    t.choice<EngraveMode>(
        {"EngraveMode", "Style",
         "In Depth, grey sets the power. Stamp mirrors the job, burns the background and slopes the shoulders."},
        e.mode,
        {{"Flat", "Flat", EngraveMode::Flat},
         {"Depth", "Depth from grey", EngraveMode::Depth},
         {"Stamp", "Rubber stamp", EngraveMode::Stamp}});
    t.number_or(
        {"EngravePower", "Engraving power", "One power for all engraving, so that a pen can both cut and engrave."},
        e.power, {"Pen", "As each pen"}, {}, {0, 100, "%"}, series(0, 100));
    t.number_or({"EngraveSpeed", "Engraving speed", "One speed for all engraving."}, e.speed,
                {"Pen", "As each pen"}, {}, speed_range(t.model), listed_speeds(t.model));
    std::vector<OptionTable::Alternative<Pen>> pens;
    pens.reserve(all_pens.size());
    for (const Pen pen : all_pens)
        pens.push_back({std::string(pen_names[pen]), std::string(pen_names[pen]), pen});
    t.choice<Pen>({"ImagePen", "Pen for images", "The pen that engraves images and many-coloured gradients."},
                  t.settings.read.image_pen, pens);
    t.number(
        {"Brightness", "Brightness", "Lightens images and tints. Solid shapes and bare paper stay as they are."},
        e.brightness, 0, {-100, 100, "%"}, series(-100, 100));
    t.number({"Contrast", "Contrast", "Spreads the tones of images and tints."}, e.contrast, 0, {-100, 100, "%"},
             series(-100, 100));
    t.number({"Gamma", "Gamma", "Above 1 lightens the middle tones."}, e.gamma, 1, {0.1, 10},
             series(0.5, 2.5, 0.1));
    t.flag({"Invert", "Invert", "Burns the light parts of the rectangle around the engraving."}, e.invert, false);
    t.number({"Levels", "Depth levels", "Power levels in Depth and Stamp. Each level is a pass of its own."},
             e.levels, 8, {2, 32}, series(2, 16));
    t.number({"StampShoulder", "Stamp shoulder", "The width of the slope around raised parts."}, e.shoulder, 0.4,
             {0, 5, "mm"}, series(0, 1, 0.1));
    t.number({"StampMargin", "Stamp margin", "The background around a stamp that has no cut outline."},
             e.stamp_margin, 2, {0, 50, "mm"}, series(0, 10));
    t.choice<Axis>({"ScanAxis", "Scan along", "The axis along which the head sweeps."}, e.axis,
                   {{"X", "The width", Axis::X}, {"Y", "The height", Axis::Y}});
    t.flag(
        {"Bidirectional", "Scan both ways", "False engraves in one direction only: slower, but never out of line."},
        e.both_ways, true);
    t.choice<bool>({"ScanOrder", "Scan order", "BottomUp keeps smoke off finished work."}, e.bottom_up,
                   {{"TopDown", "Top down", false}, {"BottomUp", "Bottom up", true}});
    t.number({"ScanOffset", "Return scan offset", "Moves the return sweeps right or down, to line them up."},
             e.scan_offset, 0, {-2, 2, "mm"}, series(-0.5, 0.5, 0.05));
}

void declare_knife(OptionTable& t) {
    KnifeSettings& k = t.settings.knife;
    t.begin_group("Blade and roll");
    t.number({"BladeOffset", "Blade offset", "From the holder's axis to the blade's tip; 0 for a pen."},
             k.blade_offset, 0.25, {0, t.model.family->knife->most_blade_offset, "mm"},
             {0, 0.175, 0.25, 0.275, 0.3, 0.43, 0.5, 0.75, 1});
    declare_overcut(t);
    t.choice<bool>({"Compensation", "Blade compensation", "Who allows for the blade offset. It is never both."},
                   k.driver_compensates, {{"Machine", "By the machine", false}, {"Driver", "By the driver", true}});
    t.number_or({"MediaWidth", "Width of the roll", "The usable width of the loaded media."}, k.media_width,
                {"Full", "Full width"}, {}, {10, 2000, "mm"}, {200, 280, 360, 480, 580});
    t.flag({"WeedBorder", "Weeding border", "Cuts a rectangle around each copy."}, k.weed_border, false);
    t.number({"WeedMargin", "Border margin", "From the artwork to the weeding border."}, k.weed_margin, 3,
             {0.5, 100, "mm"}, {1, 2, 3, 5, 10, 20});
    t.number_or(
        {"WeedLines", "Weeding lines every", "Adds the border, and lines across the waste at this spacing."},
        k.weed_spacing, {"None", "None"}, {}, {2, 5000, "mm"}, {10, 25, 50, 100, 200});
    t.number({"Gap", "Gap", "Between copies, panels and pages, and after the job."}, k.gap, 5, {0.5, 500, "mm"},
             {2, 5, 10, 20, 50});
    t.flag({"Panels", "Split wide artwork", "Cuts artwork that is wider than the roll as panels."}, k.panels,
           false);
    t.number({"PanelOverlap", "Panel overlap", "How much neighbouring panels share."}, k.panel_overlap, 10,
             {0, 100, "mm"}, {0, 5, 10, 15, 20, 25});
    t.choice<bool>({"AfterJob", "After the job", "Feed past the work, or return to the origin."}, k.feed_after,
                   {{"Feed", "Feed past the work", true}, {"Return", "Return to the origin", false}});
}

} // namespace

void declare_job_options(OptionTable& table) {
    declare_common(table);
    declare_placement(table);
    if (table.model.family->knife)
        declare_knife(table);
    else
        declare_engraving(table);
    declare_cutting(table);
    declare_sheets(table);
}

} // namespace burin
