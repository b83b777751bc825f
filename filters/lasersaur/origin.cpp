#include "filters/lasersaur/origin.h"

#include "common/messages/text.h"

#include <fmt/core.h>

namespace burin::lasersaur {

std::optional<MovedOrigin> MovedOrigin::from_memo(std::string_view memo) {
    std::vector<std::string> words = split(memo, ' ');
    words.resize(3);
    const auto x = parse_number(words[0]);
    const auto y = parse_number(words[1]);
    return x && y ? std::optional(MovedOrigin{{*x, *y}, words[2] == "away"}) : std::nullopt;
}

std::string MovedOrigin::memo() const {
    return fmt::format("{} {} {}", decimal(place.x), decimal(place.y), head_away ? "away" : "home");
}

} // namespace burin::lasersaur
