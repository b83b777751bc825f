#pragma once

#include "filters/encoding/control.h"
#include "filters/encoding/program.h"

namespace burin {

/// All that Burin needs to speak to one family of machines.
struct Language {
    /// Refuses settings that the language cannot express.
    void (*encode)(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out,
                   Report& report);
    /// Moves along a path with the tool off, and back to the origin.
    std::string (*trace)(const Path& path, const EncoderSettings& settings);
    std::vector<Control> (*controls)();
    /// Refusals that come before that of too much power.
    void (*check)(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings) = nullptr;
};

} // namespace burin
