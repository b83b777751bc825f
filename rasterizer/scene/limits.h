#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>

// What a document may ask of us. docs/drawings.md lists the same figures for users.
namespace burin::limits {

inline constexpr size_t file_bytes = size_t{256} << 20U;
inline constexpr size_t unpacked_bytes = size_t{256} << 20U; ///< One compressed stream, or an SVGZ file.
inline constexpr int pages = 200;
inline constexpr size_t points = 10'000'000;        ///< In the whole job, with curves flattened and dashes drawn.
inline constexpr size_t objects = 1'000'000;        ///< Shapes, forms and pattern tiles in the whole job.
inline constexpr size_t image_pixels = 250'000'000; ///< In the whole job.
inline constexpr size_t nesting = 90;               ///< Forms, groups and clipping shapes within each other.
inline constexpr size_t svg_nesting = 250;
inline constexpr size_t saved_states = 2000;
inline constexpr size_t stamp_dots = 100'000'000;
inline constexpr uint64_t raster_dots = 6'000'000'000; ///< In the whole job, over all pens and depth levels.
inline constexpr std::chrono::seconds reading_time{60};
inline constexpr std::chrono::seconds postscript_time{20};
inline constexpr size_t postscript_memory = size_t{1} << 30U;

} // namespace burin::limits
