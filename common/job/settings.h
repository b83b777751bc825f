#pragma once

#include "common/families/family.h"
#include "common/geometry/primitives.h"
#include "common/job/pens.h"

#include <any>
#include <set>
#include <string>

// What a job is told, in types. The option table (ppd/) gives each field its name, range, default and help;
// a field that a model has no option for keeps the neutral value given here.
namespace burin {

enum class Corner { ByFlips, TopLeft, TopRight, BottomLeft, BottomRight };

enum class Holding { None, Doubtful, All };

/// The machine as installed. All of it belongs to the administrator.
struct MachineSettings {
    std::string model;
    const Family* family = nullptr;
    bool has_z_axis = false;
    double bed_width = 0;
    double bed_height = 0; ///< On a knife, the length along the roll.
    double steps_x = 1000; ///< Per inch, across the bed.
    double steps_y = 1000;
    bool swap_axes = false;
    bool flip_x = false;
    bool flip_y = false;
    Corner home = Corner::ByFlips;
    double y_offset = 0;
    std::optional<double> ramp;         ///< Replaces the family's run-up.
    std::optional<double> overscan;     ///< Replaces the room that is kept for it.
    std::optional<double> acceleration; ///< In mm/s². Where it is known, it gives the run-up.
    /// With a rotary, the mm that Y is told for each mm of the surface. The bed's height is then once around.
    std::optional<double> wrap;
    double power_limit = 100;
    double firing_threshold = 0; ///< Burin lowers no power below this.
    bool allow_auto_start = false;
    bool allow_raw = false;
    Holding hold_jobs = Holding::None;
    int wait_seconds = 0;
    int stall_seconds = 0;
    std::any installation; ///< What only its family knows of it.

    template <typename Own>
    const Own& own() const {
        return std::any_cast<const Own&>(installation);
    }
    double run_up(double speed) const {
        constexpr double to_settle = 0.5;
        return ramp.value_or(acceleration ? speed * speed / (2 * *acceleration) + to_settle
                                          : family->laser->run_up(speed));
    }
    /// The room that the head needs at each end of a sweep.
    double sweep_room(double speed) const { return overscan.value_or(run_up(speed)); }

    /// From the top left corner to the corner that the machine counts from, and back.
    Point flipped(Point p) const { return {flip_x ? bed_width - p.x : p.x, flip_y ? bed_height - p.y : p.y}; }
    Box bed() const { return {{0, 0}, {bed_width, bed_height}}; }
    bool home_at_right() const {
        return home == Corner::ByFlips ? flip_x : home == Corner::TopRight || home == Corner::BottomRight;
    }
    bool home_at_bottom() const {
        return home == Corner::ByFlips ? flip_y : home == Corner::BottomLeft || home == Corner::BottomRight;
    }
};

enum class PenMode { Auto, Cut, Engrave, Skip };

struct PenSettings {
    PenMode mode = PenMode::Auto;
    /// A pen that is skipped keeps its place in the drawing, as if it had this mode. Skip if it does not.
    PenMode placed_as = PenMode::Skip;
    double power = 0;
    std::optional<double> speed;         ///< In the family's unit. Absent where the machine's knob decides.
    std::optional<double> engrave_speed; ///< Only where the pen engraves at another speed than it cuts.
    int ppi = 0;
    int passes = 1;
    bool scores = false; ///< Its lines mark the surface, and free nothing.
    std::optional<double> force;
    std::optional<double> acceleration; ///< In g.
    std::optional<double> blade_offset;
    std::vector<Rgb> colours; ///< Replace the pen's own colour.
    std::vector<std::string> layers;
    std::vector<std::string> spots;

    bool sits_out() const { return mode == PenMode::Skip && placed_as != PenMode::Skip; }
};

/// What to do with the lines that an app adds around a drawing.
enum class Headers { Auto, Skip, Keep };

/// First and last. None stands for all pages.
using PageRanges = std::vector<std::pair<int, int>>;

inline bool selects(const PageRanges& ranges, int page) {
    return ranges.empty() ||
           std::ranges::any_of(ranges, [&](auto range) { return page >= range.first && page <= range.second; });
}

/// How a document is read and divided into cutting and engraving.
struct ReadSettings {
    bool cut = true;
    bool engrave = false;
    std::optional<double> cut_width; ///< Absent to go by the page.
    bool crop = true;
    bool refuse_typeset_text = false;
    Headers headers = Headers::Auto;
    Pen image_pen = Pen::Black;
    std::optional<double> svg_dpi;
    std::optional<double> image_dpi;
    std::optional<double> mm_per_dxf_unit;
    int original_pixels = 0; ///< The longer side of a picture of each page as it looks; 0 for none.
    PageRanges page_ranges;
};

enum class Halftone { Threshold, Ordered, Screen, FloydSteinberg, Jarvis, Stucki, Atkinson, Lines, Auto };
enum class EngraveMode { Flat, Depth, Stamp };
enum class Axis { X, Y };

struct EngraveSettings {
    double dpi = 0;
    Halftone halftone = Halftone::Threshold;
    double brightness = 0;
    double contrast = 0;
    double gamma = 1;
    bool invert = false;
    EngraveMode mode = EngraveMode::Flat;
    int levels = 1;
    double shoulder = 0;
    double stamp_margin = 0;
    Axis axis = Axis::X;
    bool both_ways = true;
    bool bottom_up = false;
    double scan_offset = 0;
    std::optional<double> power;
    std::optional<double> speed;
};

enum class Position { Auto, Page, TopLeft, Centre, Offset };

struct PlaceSettings {
    Position position = Position::Page;
    Point offset;
    int quarter_turns = 0;
    bool mirror = false;
    double scale = 100;
};

enum class CutOrder { Optimised, Pens, Drawing };

struct PlanSettings {
    CutOrder order = CutOrder::Optimised;
    bool cut_once = true;
    double kerf = 0; ///< Negative where the openings are what is kept.
    int tabs = 0;
    double tab_width = 0;

    /// Whether a line is cut differently for being the edge of a part or of a hole.
    bool goes_by_parts() const { return kerf != 0 || tabs > 0; }
};

/// Laying parts, or whole drawings, out on sheets.
struct SheetSettings {
    bool arrange = false;
    int repeat = 1;
    std::optional<double> width; ///< Absent for the bed's.
    std::optional<double> height;
    double gap = 0;
    bool keep_grain = false;

    bool in_use() const { return arrange || repeat > 1; }
};

struct KnifeSettings {
    double blade_offset = 0;
    bool driver_compensates = false;
    std::optional<double> media_width;
    bool weed_border = false;
    double weed_margin = 0;
    std::optional<double> weed_spacing;
    double gap = 0;
    bool panels = false;
    double panel_overlap = 0;
    bool feed_after = false;
};

/// What the tool does. The planner and the encoders both go by it.
struct ToolSettings {
    MachineSettings machine;
    PerPen<PenSettings> pens;
    EngraveSettings engrave;
    KnifeSettings knife;
    double overcut = 0;
    Point origin; ///< Of the job's coordinates, on the bed.
    int copies = 1;

    double blade_offset(const PenSettings& pen) const { return pen.blade_offset.value_or(knife.blade_offset); }
    double engrave_power(Pen pen) const { return engrave.power.value_or(pens[pen].power); }
    double engrave_speed(Pen pen) const {
        return engrave.speed.value_or(pens[pen].engrave_speed.value_or(pens[pen].speed.value_or(0)));
    }
};

/// What an encoder, or a control command, is told.
struct EncoderSettings : ToolSettings {
    bool air_assist = false;
    double travel_speed = 0;
    double turning_speed = 0; ///< Of a rotary's surface, with the beam off.
    double first_turn = 0;    ///< The mm of that surface from where it stands to the top of the drawing.
    std::string title;
    std::any of_family; ///< What only this family's encoder knows.

    template <typename Own>
    const Own& own() const {
        return std::any_cast<const Own&>(of_family);
    }
};

/// The options that the job or its material has set. Each settles the doubt that it answers.
using ChosenOptions = std::set<std::string, std::less<>>;

/// What the readers, and the separation into cuts and engraving, are told.
struct ReaderSettings {
    ReadSettings read;
    PerPen<PenSettings> pens;
    EngraveSettings engrave;
    PlaceSettings place;
    ChosenOptions chosen;
    Box bed;
    bool knife = false;
    bool slow_dots = false;
};

struct PlannerSettings : ToolSettings {
    PlaceSettings place;
    PlanSettings plan;
    SheetSettings sheets;
    PageRanges sheet_ranges;
    ChosenOptions chosen;
    bool cuts = true;
    bool engraves = true;
    bool by_whole_drawing = true; ///< What this job leaves out takes room too.
};

struct RotarySettings {
    bool in_use = false;
    std::optional<double> diameter; ///< Of the object.
    std::optional<double> turn;     ///< The mm of Y that turn the drive once.
    std::optional<double> roller;   ///< Its diameter; absent for a chuck.
};

/// All of a job's settings. Only what runs the stages holds these, and gives each stage its own.
struct Settings : EncoderSettings {
    ReadSettings read;
    PlaceSettings place;
    PlanSettings plan;
    SheetSettings sheets;
    RotarySettings rotary;
    std::string material;
    ChosenOptions chosen;

    ReaderSettings for_reader() const {
        ReaderSettings own{read,
                           pens,
                           engrave,
                           place,
                           chosen,
                           machine.bed(),
                           machine.family->knife.has_value(),
                           machine.family->laser && machine.family->laser->slow_dots};
        // The pages that the user chooses among are then the sheets.
        if (sheets.in_use())
            own.read.page_ranges.clear();
        return own;
    }
    PlannerSettings for_planner() const {
        return {*this,
                place,
                plan,
                sheets,
                read.page_ranges,
                chosen,
                !machine.family->laser || read.cut,
                !machine.family->laser || read.engrave};
    }
};

} // namespace burin
