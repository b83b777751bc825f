#pragma once

#include "backends/cups/backend.h"

namespace burin {

/// Saves the pictures that the filter drew for a preview queue in the queue's folder, and returns their names.
std::string save_previews(const CupsJob& job, std::span<const std::string_view> pictures);

} // namespace burin
