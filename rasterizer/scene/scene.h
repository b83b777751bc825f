#pragma once

#include "common/geometry/clip_cache.h"
#include "common/geometry/region.h"
#include "common/job/artwork.h"

#include <cstdint>
#include <string>
#include <variant>

// A page as a list of things to paint, in mm with Y down. Every file format is read into this.
namespace burin {

struct Colour {
    Rgb rgb;
    std::string spot; ///< The name of a spot colour, if it is one.
};

struct Stroke {
    double width = 0; ///< This and the dashes are in the space that `pen` maps to the page.
    Affine pen;
    int cap = 0; ///< Numbered as in PDF and cairo, as is `join`.
    int join = 0;
    double mitre_limit = 10;
    std::vector<double> dashes;
    double dash_phase = 0;
};

/// A linear or radial gradient, as PDF defines them: it runs from one point or circle to another.
struct Ramp {
    static constexpr size_t steps = 512;

    Affine to_page;
    Point from, to;
    std::optional<std::pair<double, double>> radii;
    bool extends_before = false;
    bool extends_after = false;
    std::array<Rgb, steps> colours{};
    std::array<uint8_t, steps> ink{}; ///< Set when the page is separated.

    /// The step that shows at a point of the ramp's own space, if any.
    std::optional<size_t> step_at(Point point) const;
};

struct Shape {
    Paths paths;
    FillRule rule = FillRule::NonZero;
    std::optional<Stroke> stroke; ///< Absent for a fill.
    bool text = false;
    Point baseline;             ///< The direction in which a letter is read, where that is known.
    std::shared_ptr<Ramp> ramp; ///< Fills the shape instead of its item's colour.
};

/// Eight bits for each pixel, from the top row down.
struct Plane {
    int width = 0;
    int height = 0;
    std::vector<uint8_t> values;

    Plane(int columns, int rows, uint8_t value = 0)
        : width(columns), height(rows), values(static_cast<size_t>(columns) * rows, value) {}

    uint8_t* row(int y) { return values.data() + static_cast<size_t>(y) * width; }
    const uint8_t* row(int y) const { return values.data() + static_cast<size_t>(y) * width; }
};

/// How dark a colour is, from 0 for white to 255 for black, by the weights of Rec. 601.
inline uint8_t darkness_of(unsigned r, unsigned g, unsigned b) {
    return static_cast<uint8_t>(255 - ((77 * r + 150 * g + 29 * b + 128) >> 8U));
}

struct Picture {
    std::shared_ptr<const Plane> darkness; ///< Absent for a stencil, which paints its item's colour.
    std::shared_ptr<const Plane> alpha;    ///< Absent when opaque.
    Affine to_page;                        ///< From the unit square, with the first pixel at 0,0.
};

struct ClipShape {
    Shape shape;
    Region region;
    std::shared_ptr<const ClipShape> outer;
    size_t depth = 0;
    mutable ClipCache clip_cache;

    /// Rings that are as good as the shape's within `area`, until the next call.
    const Paths& rings_around(const Box& area) const { return clip_cache.of(shape.paths, area); }
};

/// Upright rectangles, which nearly all clips are, only narrow `box`. Other shapes form a chain as well.
struct Clip {
    Box box{{-Box::infinity, -Box::infinity}, {Box::infinity, Box::infinity}};
    std::shared_ptr<const ClipShape> shapes;

    Clip narrowed(Shape shape) const;
};

struct Item;

struct Group {
    std::vector<Item> items;
    bool gradient = false; ///< The items are the slices or the ramp of one gradient, which fills the clip.
};

struct Mask {
    std::vector<Item> items;
    bool by_alpha = false; ///< Otherwise by how light the items are.
    uint8_t backdrop = 0;
    std::array<uint8_t, 256> transfer{};
};

struct Item {
    std::variant<Shape, Picture, Group> content;
    Colour colour;
    double opacity = 1;
    bool multiplies = false; ///< Darkens what lies below instead of covering it.
    Clip clip;
    std::shared_ptr<const Mask> mask;
    Box box; ///< Around all that it paints, within the clip.
    std::optional<Pen> layer_pen;

    // Set when the page is separated.
    Pen pen = Pen::Black;
    double ink = 0;      ///< From 0 for white to 1 for solid.
    bool painted = true; ///< False for a line that is cut instead: it neither burns nor masks the engraving.

    double width = 0;     ///< Of a stroke, at its widest on the page.
    Item* fill = nullptr; ///< The inked fill, or the last letter, that a stroke runs around.
    Item* edge = nullptr; ///< The inked stroke that runs around a fill.

    const Shape* shape() const { return std::get_if<Shape>(&content); }
    const Picture* picture() const { return std::get_if<Picture>(&content); }
    bool is_stroke() const { return shape() != nullptr && shape()->stroke; }
    bool is_text() const { return shape() != nullptr && shape()->text; }
    bool is_photograph() const { return picture() != nullptr && picture()->darkness; }
    bool covers() const { return opacity >= 1 && !multiplies && !mask; }
};

struct Scene {
    Page page;
    std::vector<Item> items;
};

/// Calls `visit` for each shape and picture, at any depth, in drawing order.
template <typename Items, typename Visit>
void for_each_leaf(Items& items, Visit&& visit) {
    for (auto& item : items) {
        if (auto* group = std::get_if<Group>(&item.content))
            for_each_leaf(group->items, visit);
        else
            visit(item);
    }
}

/// Refuses paths with a point that no drawing could have.
void check_reach(const Paths& paths);
/// Works out `item.box`.
void measure(Item& item);
/// The greatest width, on the page, of a stroke along `path`.
double width_on_page(const Stroke& stroke, const Path& path);

/// Counts what a job has asked for so far, and refuses it past a limit.
class Budget {
public:
    void add_points(double count);
    void add_objects(double count);
    void add_image(double width, double height);
    void add_dots(double count);
    static void check_nesting(size_t depth);

private:
    double points_ = 0;
    double objects_ = 0;
    double pixels_ = 0;
    double dots_ = 0;
};

} // namespace burin
