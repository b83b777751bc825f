#pragma once

#include "common/job/settings.h"

#include <span>

namespace burin {

struct Model {
    std::string_view id;
    std::string_view maker;
    std::string_view name;
    const Family* family;
    double width; ///< Of the bed in mm; across the roll on a knife.
    double height;
    double steps_per_inch = 1000;
    bool has_z_axis = false;
    std::span<const double> resolutions; ///< Where only some are possible. The first is the usual one.
};

std::span<const Model> all_models();
/// Refuses an unknown id, and suggests the nearest.
const Model& find_model(std::string_view id);
const Model& typical_model(const Family& family);

} // namespace burin
