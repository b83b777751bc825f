#pragma once

#include "simulator/footprint.h"

#include <map>

namespace burin::grbl {

/// What the machine says of itself, in its answers to $I, $# and $$.
class Firmware {
public:
    explicit Firmware(const std::vector<std::string>& lines);

    /// Refuses, naming the setting, where the beam would not go out, or not have the power that the job asks for.
    void check_beam() const;
    /// Refuses a job that it would run too slowly, or take beyond its travel. Returns a warning, if there is one.
    std::string check_moves(const Footprint& footprint, const MachineSettings& machine) const;
    /// The line with its S on this machine's scale.
    std::string scaled(std::string_view line, const MachineSettings& machine) const;

    /// For a machine that does not home, what may have moved its zero; empty if nothing has.
    std::string doubt_about_zero(bool has_restarted) const;

private:
    std::optional<double> setting(int number) const;
    void check_feed(Point feed) const;
    void check_travel(const Box& reach, const MachineSettings& machine) const;

    std::map<int64_t, double> settings_;
    std::string options_;  ///< The letters of its build.
    bool original_ = true; ///< GRBL itself, and none of its descendants.
    Point offset_;         ///< Of G54.
};

} // namespace burin::grbl
