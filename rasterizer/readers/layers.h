#pragma once

#include "rasterizer/readers/readers.h"

// Giving layers to the pens that the user has named them for. Names ignore case.
namespace burin {

std::optional<Pen> layer_pen(std::string_view layer, const ReaderSettings& settings);

/// Tells the user of options that name none of the file's layers.
void check_layer_names(const std::vector<std::string>& layers, const Reading& reading);

} // namespace burin
