#pragma once

#include "common/messages/json.h"
#include "ppd/options/configure.h"

namespace burin {

/// Every option of the queue's model, with the queue's defaults, as `burin options --json` prints them.
Json options_as_json(const Queue& queue);

} // namespace burin
