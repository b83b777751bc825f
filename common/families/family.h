#pragma once

#include <optional>
#include <span>
#include <string>

namespace burin {

/// What a pen's speed may be, and what it is by default.
struct Speeds {
    std::string_view unit = "mm/s";
    double least = 0;
    double most = 0;
    double cutting = 0;
    double engraving = 0;
};

/// How a rotary attachment takes the place of the Y axis.
enum class Rotary {
    None,
    ByMachine, ///< The machine turns the surface by as much as the job says.
    Scaled,    ///< The job must say how far the drive turns.
};

struct LaserTraits {
    double power_steps = 2.55; ///< In each percent.
    double usual_dpi = 250;
    bool bit_order_in_doubt = false; ///< Of its rasters, so that the first-run card must show it.
    /// The mm that the head needs to reach a speed, at each end of a sweep.
    double (*run_up)(double speed) = [](double) { return 0.0; };
    double card_power = 50; ///< The most that a test card uses unasked.
    bool shades = false;    ///< It changes power within a sweep, so all levels of grey take one pass.
    Rotary rotary = Rotary::None;
    bool slow_dots = false;  ///< Each run of dots costs it far more time than its length does.
    bool sweeps_down = true; ///< It can engrave along Y.
    /// The firmware lowers the power while the head is below its speed, so a short run-up burns no harder.
    bool dims_when_slow = false;
    /// The percent below which such a laser commonly stops firing. Absent if Burin never slows its engraving.
    std::optional<double> firing_threshold;
};

struct KnifeTraits {
    double most_blade_offset = 0;
    bool overcuts = false; ///< Otherwise the overcut is always in the path.
};

enum class Flow { None, RtsCts, XonXoff };

enum class Network { None, Lpd, Udp };

struct UsbId {
    unsigned vendor = 0;
    unsigned product = 0;

    friend bool operator==(UsbId, UsbId) = default;
};

struct Ports {
    bool serial = true; ///< Whether a serial port is worth offering.
    int64_t baud = 9600;
    Flow flow = Flow::RtsCts;
    bool binary = false; ///< Its bytes may look like XON and XOFF.
    bool usb_printer = true;
    bool parallel =
        false; ///< It is a parallel port behind a USB cable, which takes bytes though the machine is off.
    std::optional<UsbId> own_usb; ///< A controller with a USB protocol of its own.
    int command_seconds = 8;      ///< The longest that one of its commands takes.
    Network network = Network::None;
};

/// What the user is told.
struct Advice {
    /// Once a job has arrived. Where files are stored, {} stands for their names.
    std::string_view delivered;
    std::string_view started; ///< The same for a stored file that the job has started.
    std::string_view traced;
    std::string_view stopped; ///< What its stop command has achieved.
    std::string_view takes_nothing = "The machine is taking no data. Check that it is on, online and not paused.";
    std::string_view after_break;       ///< When the job broke off, and the machine was left in order.
    std::string_view after_rough_break; ///< When it may hold part of a file or a command.
    std::string_view before_next;       ///< What to do after a break, before another job.
};

/// The same for every knife, unless it has more to say about taking no data.
constexpr Advice knife_advice(std::string_view takes_nothing = Advice().takes_nothing) {
    return {.delivered = "Sent to the cutter.",
            .stopped = "The cutter has been told to raise its knife, and may first finish what it has buffered.",
            .takes_nothing = takes_nothing,
            .after_break =
                "The cutter will finish what it has buffered and raise the knife. Set a new origin before "
                "cutting again.",
            .after_rough_break = "The knife may still be down. Reset the cutter at its panel, and set a new origin "
                                 "before cutting again.",
            .before_next = "Check that its knife is up, and set a new origin."};
}

/// What the time estimate takes the machines to be capable of.
struct MotionFigures {
    double acceleration;                  ///< In mm/s², unless the job sets one.
    double travel_speed;                  ///< Unless the job sets one.
    double marking_speed;                 ///< Likewise.
    double mm_per_speed_unit;             ///< What a speed of 1 is, in mm/s.
    std::optional<double> switch_seconds; ///< The halt when the tool goes on or off; absent if the head runs on.
    double bytes_per_second; ///< For a machine that works as the data arrives; 0 for one that stores it.
    std::string_view assumed;
    double mm_per_sweep_unit = 1; ///< What a speed of 1 is in a native raster.
};

/// The machines that share a language. Each family describes itself once, in `families/`, and all code that is not
/// its own asks that description.
struct Family {
    std::string_view id; ///< Public: presets and JSON use it.
    std::string_view name;
    std::optional<LaserTraits> laser;
    std::optional<KnifeTraits> knife;
    bool stores_files = false;    ///< Otherwise it runs a job as that arrives.
    bool files_add_up = false;    ///< Each file is stored beside the others, so a job may bring several documents.
    bool any_bed_size = false;    ///< Otherwise a table or a carriage ends at the model's size.
    bool down_axis_first = false; ///< In a pair. A knife's second axis runs to the left, so it mirrors nothing.
    Speeds speeds;
    Ports ports;
    /// How its jobs begin, and no drawing does. # is any digit, and what follows a * may come a little later.
    std::span<const std::string_view> openings;
    Advice advice;
    MotionFigures motion;

    bool fires_on_arrival() const { return laser && !stores_files; }
};

std::span<const Family* const> all_families();
/// Its place in that list.
size_t index_of(const Family& family);
/// Their ids, as a list in words: "a, b or c".
std::string family_ids(std::string_view before_last);

} // namespace burin
