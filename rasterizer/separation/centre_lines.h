#pragma once

#include "common/geometry/primitives.h"

namespace burin {

/// The lines that a fill stands for, if it is a thin stroke that a program has turned into its outline.
/// `piece` is one outline, followed by its holes.
std::optional<Paths> centre_lines(const Paths& piece);

/// A quick test that every such fill passes, on its rings as they were drawn.
bool may_be_outlined_stroke(const Paths& rings);

} // namespace burin
