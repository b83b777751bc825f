#pragma once

#include <ctime>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Reading and writing text in the same way under every locale.
namespace burin {

std::string lower_case(std::string_view text);
bool same_ignoring_case(std::string_view a, std::string_view b);
inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != text.npos;
}
std::string_view trimmed(std::string_view text);
/// The trimmed pieces between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);

/// "a", "a and b", "a, b and c". Past `most` of them, the rest are counted.
std::string listed(std::vector<std::string> parts, size_t most = 6);

/// A finite number that fills the whole text.
std::optional<double> parse_number(std::string_view text);
std::optional<int64_t> parse_integer(std::string_view text);
/// With at most `places` decimals, and no trailing zeros or exponent.
std::string decimal(double value, int places = 2);
/// "1 page", "3 pages".
std::string counted(size_t count, std::string_view noun);
/// "80 mm", "12.5 m".
std::string spoken_length(double mm);
/// "210 x 297 mm".
std::string spoken_size(double width, double height);
/// "12.5, 40 mm".
std::string spoken_place(double x, double y, int places = 1);
/// "45 s", "3 min 20 s", "2 h 5 min".
std::string spoken_duration(double seconds);
/// "2026-03-09 14:05", in the local time zone.
std::string spoken_time(std::time_t time);

/// One line of valid UTF-8 without control characters, short enough that CUPS does not split it into two messages.
std::string printable(std::string_view text, size_t most_bytes = 900);
/// Somebody else's text, made printable, shortened and put in quotes.
std::string in_quotes(std::string_view text);

/// With each %20 and the like as its character. Nothing if a % is not followed by a code.
std::optional<std::string> unescaped(std::string_view text);

/// Sixteen hexadecimal digits that stand for a name, and are the same in every release.
std::string short_hash(std::string_view name);

/// The edits that turn one word into the other, ignoring case.
size_t edit_distance(std::string_view a, std::string_view b);
/// The name most like `word`. There must be at least one.
std::string nearest_name(std::string_view word, const std::vector<std::string>& names);
/// " Did you mean NAME?", or nothing if no name is near enough to have been meant.
std::string suggestion(std::string_view word, const std::vector<std::string>& names);

} // namespace burin
