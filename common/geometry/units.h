#pragma once

#include <compare>
#include <cstdint>

// A bare length in Burin is in millimetres. Other units have their own types.
namespace burin {

inline constexpr double mm_per_inch = 25.4;

/// In an inch.
inline constexpr double plotter_units = 1016;

constexpr double inches(double count) {
    return count * mm_per_inch;
}

/// A length in PostScript points.
struct Points {
    static constexpr double per_inch = 72;

    double value = 0;

    static constexpr Points from_mm(double mm) { return {mm * per_inch / mm_per_inch}; }
    constexpr double mm() const { return value * mm_per_inch / per_inch; }
};

/// A position or a move in a machine's own whole steps, on its own axes.
struct Steps {
    int64_t x = 0;
    int64_t y = 0;

    friend bool operator==(Steps, Steps) = default;
    friend Steps operator-(Steps a, Steps b) { return {a.x - b.x, a.y - b.y}; }
};

} // namespace burin
