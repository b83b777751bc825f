#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace burin {

/// `encoding` is a name that iconv knows. Absent if the bytes are not in it.
std::optional<std::string> in_utf8(std::string_view bytes, const std::string& encoding);
std::string utf8_of(char32_t character);
/// The characters of UTF-8 text; none if it is not valid.
std::u32string characters_of(std::string_view text);

} // namespace burin
