#pragma once

#include "filters/encoding/control.h"
#include "filters/encoding/program.h"

namespace burin {

/// All that Burin needs to speak to one family of machines.
struct Language {
    /// Refuses settings that the language cannot express.
    void (*encode)(const std::vector<Toolpath>& toolpaths, const Settings& settings, Program& out, Report& report);
    /// Moves along a path with the tool off, and back to the origin.
    std::string (*trace)(const Path& path, const Settings& settings);
    std::vector<Control> (*controls)();
    /// The room that the head needs at each end of a sweep.
    double (*run_up)(const Settings& settings, double speed) = [](const Settings&, double) { return 0.0; };
};

} // namespace burin
