#pragma once

#include "rasterizer/readers/readers.h"

#include <map>

namespace burin::dxf {

/// What reading a DXF file has met that the user should hear of.
struct Findings {
    /// The lines of one layer.
    struct Lines {
        PerPen<size_t> pens; ///< How many lines and fills each has.
        size_t count = 0;
        size_t dashed = 0;
    };

    std::map<std::string, Lines> layers; ///< All that show anything.
    std::set<std::string> hidden_layers;
    std::map<std::string, size_t> left_out; ///< By the entities' type.
    std::set<std::string> linked_files;
    size_t on_paper = 0;
    size_t leaning = 0;

    void explain(const Reading& reading) const;
};

} // namespace burin::dxf
