#pragma once

#include "common/geometry/primitives.h"

#include <array>
#include <functional>
#include <string>

// The small grammars of SVG's attributes.
namespace burin::svg {

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

/// The pieces between spaces and commas.
std::vector<std::string> words_in(std::string_view list);
/// Absent unless the whole text is numbers.
std::optional<std::vector<double>> numbers_in(std::string_view list);

struct Length {
    double value = 0;
    std::string unit; ///< In lower case.

    bool physical() const;
    /// Absent for a unit that depends on the font. `whole` is what a percentage is of.
    std::optional<double> px(double dpi, double whole = 0) const;
};

/// Absent unless it is a number with one of SVG 1.1's units.
std::optional<Length> length_in(std::string_view text);

/// Absent unless it is a list of transforms. Only CSS may give units.
std::optional<Affine> transform_in(std::string_view text, bool of_css, double dpi);
/// In degrees.
std::optional<double> angle_in(std::string_view text);
/// A number or a percentage, from 0 to 1. It is 1 if the text is neither.
double opacity_in(std::string_view text);

using PathArguments = std::array<double, 7>;

/// Calls `visit` with each command's letter and numbers, also where the letter is implied. False at a fault.
bool for_each_command(std::string_view data, const std::function<void(char, const PathArguments&)>& visit);

/// What url(...) names, if the value begins so.
std::optional<std::string> url_in(std::string_view value);

/// The first of `wanted` that is outside quotes and brackets, or else the text's size.
size_t find_outside(std::string_view text, std::string_view wanted, size_t from = 0);

} // namespace burin::svg
