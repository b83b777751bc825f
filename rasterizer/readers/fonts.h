#pragma once

#include "common/messages/report.h"

#include <string_view>

namespace burin {

/// Whether this family or PostScript name is installed here, or is one that every system has a match for.
bool font_available(std::string_view name);
void warn_of_missing_font(std::string_view name, Report& report);

/// Refuses text with characters that no installed font has. They would be drawn as boxes.
void check_glyphs(std::string_view text);
/// `wanted`, or a family like it that has this character.
std::string family_with(char32_t character, const std::string& wanted);

} // namespace burin
