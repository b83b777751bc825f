#pragma once

#include "common/geometry.h"
#include "common/pens.h"

#include <set>
#include <string>

// What a job is told, in types. The option table (ppd/) gives each field its name, range, default and help;
// a field that a model has no option for keeps the neutral value given here.
namespace burin {

enum class Family { Uls, G3v8, Lasersaur, Gcc, Ioline };

inline bool is_knife(Family family) {
    return family == Family::Gcc || family == Family::Ioline;
}

enum class Corner { ByFlips, TopLeft, TopRight, BottomLeft, BottomRight };

/// The machine as installed. All of it belongs to the administrator.
struct MachineSettings {
    std::string model;
    Family family = Family::Uls;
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
    bool high_bit_first = true;
    std::optional<double> overscan;
    std::optional<double> table_x;
    std::optional<double> table_y;
    double power_limit = 100;
    bool allow_auto_start = false;
    bool allow_raw = false;
    bool hold_jobs = false;
    int wait_seconds = 0;
    int stall_seconds = 0;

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
    double power = 0;
    std::optional<double> speed; ///< Percent on ULS, otherwise mm/s. Absent where the machine's knob decides.
    std::optional<double> engrave_speed; ///< Only where the pen engraves at another speed than it cuts.
    int ppi = 0;
    int passes = 1;
    std::optional<double> force;
    std::optional<double> acceleration; ///< In g.
    std::optional<double> blade_offset;
    std::vector<Rgb> colours; ///< Replace the pen's own colour.
    std::vector<std::string> layers;
    std::vector<std::string> spots;
};

/// What to do with the lines that an app adds around a drawing.
enum class Headers { Auto, Skip, Keep };

/// How a document is read and divided into cutting and engraving.
struct ReadSettings {
    bool cut = true;
    bool engrave = false;
    std::optional<double> cut_width; ///< Absent to go by the page.
    bool crop = true;
    Headers headers = Headers::Auto;
    Pen image_pen = Pen::Black;
    std::optional<double> svg_dpi;
    std::optional<double> image_dpi;
    std::optional<double> mm_per_dxf_unit;
    int original_pixels = 0; ///< The longer side of a picture of each page as it looks; 0 for none.
    std::vector<std::pair<int, int>> page_ranges; ///< Empty for all pages.
};

enum class Halftone { Threshold, Ordered, Screen, FloydSteinberg, Jarvis, Stucki, Atkinson };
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
    double kerf = 0;
    int tabs = 0;
    double tab_width = 0;
};

struct KnifeSettings {
    double blade_offset = 0;
    double overcut = 0;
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

struct UlsSettings {
    bool panel_pens = false;
    std::optional<double> id_byte;
};

struct G3v8Settings {
    int slot = 1;
    bool auto_start = false;
    int cut_current = 0;
    int travel_current = 0;
    int corner_speed = 0;
    std::optional<double> acceleration;
    std::optional<double> pwm_khz;
    int backlash = 0;
    int on_delay_ms = 0;
    int off_delay_ms = 0;
};

struct LasersaurSettings {
    bool home = false;
    bool aux1 = false;
    bool aux2 = false;
    Point custom_origin; ///< From the table's origin.
};

enum class Pattern { Solid, CutOut, Pounce };
enum class Switch { Machine, Off, On };

struct IolineSettings {
    bool dmpl = false;
    bool force_knob = true;
    int steering_angle = 0;
    std::optional<double> corner_angle;
    std::optional<double> travel_speed;
    int up_delay_ms = 0;
    int down_delay_ms = 0;
    bool smoothing = false;
    bool tangential = false;
    int tangential_force = 0;
    double tangential_length = 0;
    Pattern pattern = Pattern::Solid;
    double dash = 0;
    double dash_gap = 0;
    Switch auto_loop = Switch::Machine;
    double loop_length = 0;
    Switch roll_feed = Switch::Machine;
};

struct Settings {
    MachineSettings machine;
    PerPen<PenSettings> pens;
    ReadSettings read;
    EngraveSettings engrave;
    PlaceSettings place;
    PlanSettings plan;
    KnifeSettings knife;
    UlsSettings uls;
    G3v8Settings g3v8;
    LasersaurSettings lasersaur;
    IolineSettings ioline;
    bool air_assist = false;
    double travel_speed = 0;
    int copies = 1;
    std::string material;
    std::string title;
    /// The options that the job or its material has set. Each settles the doubt that it answers.
    std::set<std::string, std::less<>> chosen;

    double blade_offset(const PenSettings& pen) const { return pen.blade_offset.value_or(knife.blade_offset); }
    double engrave_power(Pen pen) const { return engrave.power.value_or(pens[pen].power); }
    double engrave_speed(Pen pen) const {
        return engrave.speed.value_or(pens[pen].engrave_speed.value_or(pens[pen].speed.value_or(0)));
    }
};

} // namespace burin
