#pragma once

#include "common/geometry/primitives.h"

#include <array>
#include <cstdint>
#include <functional>
#include <random>
#include <string>

// Drawings of our own making, for the tests and the benchmark.
namespace burin::test {

/// The same numbers with every standard library.
class Random {
public:
    explicit Random(unsigned seed) : engine_(seed) {}

    double between(double from, double to) {
        return from + (to - from) * static_cast<double>(engine_()) / 4294967296.0;
    }
    size_t below(size_t count) { return engine_() % count; }
    Point in(const Box& box) { return {between(box.min.x, box.max.x), between(box.min.y, box.max.y)}; }

private:
    std::mt19937 engine_;
};

struct Pdf {
    std::vector<std::string> pages; ///< Content, in mm from the top left corner.
    Point size{200, 150};
    std::string resources; ///< Helvetica is /F already.
    std::string page_entries;
    std::string catalog_entries;
    std::vector<std::string> objects; ///< Numbered from 3.

    std::string bytes() const;
};

std::string pdf(const std::string& content, Point size = {200, 150});
std::string pdf_stream(const std::string& entries, const std::string& data);
/// A PDF whose page shows one grey image in `place`.
std::string pdf_of_image(int width, int height, const std::function<uint8_t(int, int)>& lightness, const Box& place,
                         Point size = {200, 150});
/// The operators that draw the paths, without painting them.
std::string path_operators(const Paths& paths);
/// Red hairlines, unless `colour` names other RGB shares.
std::string hairlines(const Paths& paths, const std::string& colour = "1 0 0");
/// Helvetica, with the baseline starting at `at`.
std::string text_at(const std::string& words, Point at, double size);

Path square(Point corner, double side = 20);
Path polygon(Point centre, double radius, int sides, double turn = 0);
/// A page that is 200 by 150 mm, and measures in mm.
std::string svg(const std::string& content);
/// An SVG rectangle without a fill.
std::string boxed(const Box& box, const std::string& style);
/// A DXF file, from tags with bars between them: "0|LINE|10|0|20|0|11|5|21|5".
struct Dxf {
    std::string entities;
    std::string header; ///< There is no such section if it is empty, and likewise for the next two.
    std::string tables;
    std::string blocks;

    std::string bytes() const;
};

std::string dxf(const std::string& entities);
/// The tags of a closed polyline.
std::string dxf_square(Point corner, double side, const std::string& more = "");
std::string deflated(std::string_view bytes, bool gzip = false);

/// Eight bits for each of 1 (grey), 3 (RGB) or 4 (RGBA) channels. No resolution is stated for a `dpi` of 0.
std::string png(int width, int height, int channels, const std::string& pixels, double dpi);
std::string jpeg(int width, int height, const std::string& grey, int dpi, int exif_orientation);

/// On a 600 by 300 mm page: round parts in rows with three holes each, in no order.
Paths sheet_of_parts(size_t count, unsigned seed);
/// On the same page: lines of 1 to 3 mm, anywhere.
Paths scattered_strokes(size_t count, unsigned seed);

enum class Interlocking { Ls, Triangles, Rings, Gears };
inline constexpr std::array all_interlocking{Interlocking::Ls, Interlocking::Triangles, Interlocking::Rings,
                                             Interlocking::Gears};
/// From 20 to 80 mm across, around the origin. Each is an outline, and then any hole.
std::vector<Paths> interlocking_parts(Interlocking kind, size_t count, unsigned seed);

} // namespace burin::test
