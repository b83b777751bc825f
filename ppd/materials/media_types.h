#pragma once

#include "ppd/materials/materials.h"

// A driverless client's dialog has no options of ours, but it has the paper type. Materials are offered as that.
namespace burin {

/// The choice that leaves the material to the queue.
inline constexpr std::string_view any_media_type = "Auto";

/// The material's choice in a PPD.
std::string media_type_of(const Material& material);
/// The material behind a media type, however CUPS and the client have respelt it. Nothing for plain paper or Auto.
/// A type that names no material is refused if it `must_exist`.
std::optional<std::string> material_for(std::string_view media_type, const Model& model, bool must_exist);

} // namespace burin
