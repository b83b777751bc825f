#pragma once

#include "filters/audit/footprint.h"

#include <map>

namespace burin::grbl {

/// What the machine says of itself, in its answers to $I, $# and $$.
class Firmware {
public:
    explicit Firmware(const std::vector<std::string>& lines);

    /// Refuses, naming the setting, where the beam would not go out, or not have the power that the job asks for.
    void check_beam() const;
    /// Refuses a job that it would run too slowly. Returns a warning, if there is one.
    std::string check_speeds(const Footprint& footprint, const MachineSettings& machine) const;
    /// The line with its S on this machine's scale.
    std::string scaled(std::string_view line, const MachineSettings& machine) const;

    /// For a machine that does not home, what may have moved its zero; empty if nothing has.
    std::string doubt_about_zero(bool has_restarted) const;

    /// The origin of jobs, G54, in the machine's own coordinates.
    Point offset() const { return offset_; }
    /// grblHAL keeps that further offset through a reset, and with the power off.
    bool may_have_g92() const { return may_have_g92_; }

    // An axis is 0 for X and 1 for Y.
    bool homes() const;
    std::optional<bool> homes_to_least(int axis) const;
    /// Whether it is built to call its home zero.
    bool homes_to_zero() const;
    bool has_soft_limits() const;
    double pull_off() const;
    std::optional<double> travel(int axis) const;
    /// All of these, as one word.
    std::string homing_settings() const;

private:
    std::optional<double> setting(int number) const;
    void check_feed(Point feed) const;

    std::map<int64_t, double> settings_;
    std::string options_;  ///< The letters of its build.
    bool original_ = true; ///< GRBL itself, and none of its descendants.
    Point offset_;
    bool may_have_g92_ = true;
};

} // namespace burin::grbl
