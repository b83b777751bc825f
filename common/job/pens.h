#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace burin {

/// The pens, in running order.
enum class Pen { Black, Red, Green, Yellow, Blue, Magenta, Cyan, Orange };

inline constexpr std::array all_pens{Pen::Black, Pen::Red,     Pen::Green, Pen::Yellow,
                                     Pen::Blue,  Pen::Magenta, Pen::Cyan,  Pen::Orange};

/// One value for each pen.
template <typename T>
struct PerPen {
    std::array<T, all_pens.size()> values{};

    constexpr T& operator[](Pen pen) { return values.at(static_cast<size_t>(pen)); }
    constexpr const T& operator[](Pen pen) const { return values.at(static_cast<size_t>(pen)); }
};

/// A colour, each channel from 0 to 255.
struct Rgb {
    int r = 0, g = 0, b = 0;

    friend bool operator==(Rgb, Rgb) = default;
};

inline constexpr PerPen<std::string_view> pen_names{
    {"Black", "Red", "Green", "Yellow", "Blue", "Magenta", "Cyan", "Orange"}};

/// "RedPower".
inline std::string pen_option(Pen pen, std::string_view setting) {
    return std::string(pen_names[pen]).append(setting);
}

inline constexpr PerPen<Rgb> pen_colours{{Rgb{0, 0, 0}, Rgb{255, 0, 0}, Rgb{0, 255, 0}, Rgb{255, 255, 0},
                                          Rgb{0, 0, 255}, Rgb{255, 0, 255}, Rgb{0, 255, 255}, Rgb{255, 102, 0}}};

} // namespace burin
