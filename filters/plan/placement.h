#pragma once

#include "common/artwork.h"

namespace burin {

/// Mirrors, turns and scales a page, leaving its top left corner at the origin.
Affine orient(const Box& page, const Settings& settings);

/// The part of the bed that a job may use.
Box usable_bed(const Settings& settings);

/// The move that Position and the offsets ask for. `needed` is the room that the oriented artwork takes.
Point position(const Box& needed, const Settings& settings);

/// Refuses work that leaves the bed, saying by how much and what would help. `extra` names what `needed` holds
/// besides the artwork, if anything.
void check_fits(const Box& needed, const Settings& settings, std::string_view extra = {});

} // namespace burin
