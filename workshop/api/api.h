#pragma once

#include "workshop/exchange.h"

#include <optional>

// The JSON routes, which docs/workshop.md describes. They run in a worker, as the user who asks.
namespace burin::workshop {

Reply answer(const Question& question);
/// Whether the answer may take much time and memory.
bool reads_a_drawing(const Question& question);
/// The number of the job, as it was given, if the answer is its view.
std::optional<std::string> job_viewed_by(const Question& question);

} // namespace burin::workshop
