#pragma once

#include "common/job/artwork.h"
#include "common/messages/report.h"

namespace burin {

/// Mirrors, turns and scales a page, leaving its top left corner at the origin.
Affine orient(const Page& page, const PlannerSettings& settings);

/// The part of the bed that a job may use.
Box usable_bed(const PlannerSettings& settings);

/// What Position means for this page. `needed` is the room that the oriented artwork takes.
Position settle_position(const Page& page, const Box& needed, const PlannerSettings& settings);
/// Tells the user if that is not the page's own place, and was not asked for.
void note_position(const Page& page, Position settled, const PlannerSettings& settings, Report& report);

/// The move that a position and the offsets ask for.
Point position(const Box& needed, Position where, const PlannerSettings& settings);

bool is_on_bed(const Box& needed, const PlannerSettings& settings);
/// Refuses work that leaves the bed, saying by how much and what would help. `extra` names what `needed` holds
/// besides the artwork, if anything. `cuts` is around the cuts alone, if there is engraving too.
void check_fits(const Box& needed, const PlannerSettings& settings, std::string_view extra = {},
                const Box& cuts = {});

} // namespace burin
