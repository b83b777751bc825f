#pragma once

#include "common/region.h"

namespace burin {

/// The same as filled(), for rings that nowhere cross or touch; nothing for others. Clipper takes quadratic time
/// over one long jagged ring, as tracing a bitmap makes.
std::optional<Paths> filled_if_plain(Paths rings, FillRule rule);

} // namespace burin
