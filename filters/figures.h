#pragma once

#include "common/messages/json.h"
#include "filters/convert.h"

namespace burin {

/// Left, top, right and bottom.
Json as_json(const Box& box);
Json as_json(const FileSummary& file, const Family& family);
/// What `burin preview --json` prints.
Json as_json(const Job& job, const Settings& settings, const Report& report);

} // namespace burin
