#pragma once

#include "rasterizer/readers/readers.h"

// Giving layers to the pens that the user has named them for. Names ignore case.
namespace burin {

std::optional<Pen> layer_pen(std::string_view layer, const ReaderSettings& settings);

/// Tells the user of options that name none of the file's layers.
void check_layer_names(const std::vector<std::string>& layers, const Reading& reading);

/// For formats whose library does not say which layer it is drawing: `read_without` draws the page again with one
/// layer hidden, and what is missing was on it.
void assign_layers(Scene& scene, const std::vector<std::string>& layers, const Reading& reading,
                   const std::function<Scene(const std::string& layer, const Reading&)>& read_without);

} // namespace burin
