#pragma once

#include "common/messages/notice.h"

#include <nlohmann/json_fwd.hpp>

namespace burin {

using Json = nlohmann::ordered_json;

/// On one line, in ASCII, whatever bytes its strings hold.
std::string compact(const Json& value);
double hundredths(double value);

Json as_json(const std::vector<Notice>& notices);
/// The reverse. Throws the JSON library's exception for anything else.
std::vector<Notice> notices_from(const Json& list);

} // namespace burin
