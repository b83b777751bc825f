#pragma once

#include "common/geometry/primitives.h"

#include <string>

// How lines travel to the firmware, and what its replies mean.
namespace burin::lasersaur {

inline constexpr char request_ready = '\x14';
inline constexpr char ready = '\x12';
inline constexpr size_t chunk_size = 16; ///< What one `ready` allows. Older firmware allows more.
inline constexpr std::string_view stop_now = "!";
inline constexpr std::string_view clear_stop = "~";
inline constexpr std::string_view status_query = "?";

/// For a line without spaces.
char checksum(std::string_view line);
/// A line as a spare copy and a last copy, each of which gets a reply. Refuses a line that is too long, or that
/// holds a byte which the firmware would act on by itself.
std::string framed(std::string_view line);

struct Reply {
    enum class Kind {
        Status,   ///< The line was taken, or the firmware is stopped. The other members say more.
        Greeting, ///< The controller has been reset.
        BadSpare, ///< The spare copy was damaged, and the last copy will be used.
        BadLine,  ///< Both copies were damaged. The firmware stops, but says so only on the next line.
        Garbled,
    };

    Kind kind = Kind::Status;
    bool stopped = false;
    char code = 0; ///< Why it stopped, or why it refused the line; 0 for neither.
    bool door_open = false;
    bool chiller_off = false;
    bool power_off = false;
    std::string switches; ///< The digits of the limit switches that are pressed.
    std::optional<Point> position;
    std::string version;
};

/// One line from the firmware, without `ready` bytes or its line feed.
Reply parse_reply(std::string_view line);
/// Before version 13, M7 and M9 switched the air, and M80 and M81 were refused.
bool is_too_old(const Reply& reply);
/// A stop or refusal code in words.
std::string_view describe_code(char code);

} // namespace burin::lasersaur
