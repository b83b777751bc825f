#pragma once

#include "backends/senders/grbl/firmware.h"

namespace burin::grbl {

/// How the machine last came by its position, as far as Burin saw. The machine's record keeps it.
struct Homing {
    enum class Fix {
        Doubtful, ///< Burin has not homed it, or it has been unlocked since.
        AtZero,   ///< It was homed, and Burin last sent it to its own zero.
        Away,     ///< It was homed, and Burin last sent it elsewhere.
        Lost,     ///< It has not been homed since it was switched on.
        ByHand,   ///< The same, but somebody has shown it the bed's corner.
    };

    Fix fix = Fix::Doubtful;
    std::optional<Point> place; ///< Where it said that it stood after homing.
    std::string settings;       ///< Those that decide that place.

    bool is_sure() const { return fix == Fix::AtZero || fix == Fix::Away; }
    // Places are in the machine's own coordinates, which are zero when it has been switched on.
    void found_at(Point head);
    void sent_to(Point place_reached);
    void unlocked_at(Point head);
    void origin_set();

    std::string memo() const;
    static Homing from_memo(std::string_view memo);
};

/// Where the head may go, in the machine's own coordinates. Firmwares count in different ways under the same name,
/// so this goes by where the machine says that it is.
class Travel {
public:
    Travel(const Firmware& firmware, const MachineSettings& machine, Point head, const Homing& homing);

    /// False for a machine that homes, but has not, or has given no sign of which way it counts.
    bool known() const;
    // These refuse what would leave the travel.
    void check_job(const Box& reach) const;
    void check_jog(Point to) const;

private:
    /// The least coordinate of an axis.
    std::optional<double> start(int axis) const;
    bool is_limited(int axis) const;
    void check_axis(int axis, double least, double most, std::string_view cure) const;
    /// For an axis whose ends are not known.
    void check_span(int axis, double least, double most) const;

    const Firmware& firmware_;
    const MachineSettings& machine_;
    Point head_;
    Homing::Fix fix_;
    std::optional<Point> home_;
};

} // namespace burin::grbl
