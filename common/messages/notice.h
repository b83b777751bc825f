#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace burin {

/// Names a kind of notice for scripts, so it never changes. docs/notices.md lists them all.
struct Code {
    std::string_view name;

    friend bool operator==(Code, Code) = default;
};

constexpr Code operator""_code(const char* name, size_t size) {
    return {{name, size}};
}

enum class Level {
    Note,    ///< Something was decided for the user.
    Warning, ///< The job is probably right, but something is worth knowing.
    Doubt,   ///< The job is probably not what its author meant.
    Error,   ///< The job is refused.
};

std::string_view level_name(Level level);

/// The options that give the job that was probably meant: name and value.
using Cure = std::vector<std::pair<std::string, std::string>>;

/// "Rotate=90 and Position=TopLeft".
std::string spelt(const Cure& cure);

/// Something that Burin has to say about a job. The text stands alone: it names the cure too.
struct Notice {
    Code code;
    Level level = Level::Warning;
    std::string text;
    Cure cure;
};

/// Why a sender is waiting.
struct Obstacle {
    std::vector<std::string> reasons; ///< As IPP's printer-state-reasons.
    std::string text;                 ///< For the user, with the cure. Empty when there is no obstacle.

    friend bool operator==(const Obstacle&, const Obstacle&) = default;
};

/// With a space after each.
std::string texts_of(const std::vector<Notice>& notices);

} // namespace burin
