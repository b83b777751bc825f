#include "rasterizer/readers/dxf/shapes.h"

#include <numbers>

// The group codes are those of each entity's page in Autodesk's DXF Reference.
namespace burin::dxf {
namespace {

constexpr double degrees_per_radian = 180 / std::numbers::pi;

bool has_flag(int flags, unsigned flag) {
    return (static_cast<unsigned>(flags) & flag) != 0;
}

/// All the points with this code. Each coordinate is counted by itself, as some programs write every X first.
Points points_of(std::span<const Tag> tags, int code) {
    Points points;
    std::array<size_t, 3> seen{};
    for (const Tag& tag : tags) {
        const int axis = (tag.code - code) / 10;
        if (tag.code < code || axis > 2 || (tag.code - code) % 10 != 0)
            continue;
        const size_t at = seen.at(axis)++;
        points.resize(std::max(points.size(), at + 1));
        (axis == 0 ? points[at].x : axis == 1 ? points[at].y : points[at].z) = tag.number();
    }
    return points;
}

std::vector<double> numbers_of(std::span<const Tag> tags, int code) {
    std::vector<double> numbers;
    for (const Tag& tag : tags)
        if (tag.code == code)
            numbers.push_back(tag.number());
    return numbers;
}

std::vector<Vertex> vertices_of(std::span<const Tag> tags) {
    std::vector<Vertex> vertices;
    for (const Vector point : points_of(tags, 10))
        vertices.push_back({{point.x, point.y, 0}});
    size_t seen = 0;
    for (const Tag& tag : tags) {
        seen += tag.code == 10 ? 1 : 0;
        if (tag.code == 42 && seen > 0)
            vertices[seen - 1].bulge = tag.number();
    }
    return vertices;
}

Spline spline_of(const Record& record, int degree_code, int weight_code) {
    Spline spline{record.integer(degree_code, 3),       false,
                  numbers_of(record.tags, 40),          points_of(record.tags, 10),
                  numbers_of(record.tags, weight_code), points_of(record.tags, 11)};
    if (record.find(12) != nullptr)
        spline.start_tangent = vector_of(record, 12);
    if (record.find(13) != nullptr)
        spline.end_tangent = vector_of(record, 13);
    return spline;
}

/// Divides tags into records, each of which begins with this code.
std::vector<Record> divided(std::span<const Tag> tags, int code) {
    std::vector<Record> parts;
    for (const Tag& tag : tags) {
        if (tag.code == code)
            parts.emplace_back();
        if (!parts.empty())
            parts.back().tags.push_back(tag);
    }
    return parts;
}

Points hatch_edge(const Record& edge, const Flattening& how) {
    enum { line = 1, arc, ellipse };
    const int kind = edge.integer(72);
    if (kind == line)
        return {vector_of(edge, 10), vector_of(edge, 11)};
    if (kind != arc && kind != ellipse)
        return flattened(spline_of(edge, 94, 42), how);
    const Vector major = kind == arc ? Vector{edge.number(40), 0, 0} : vector_of(edge, 11);
    const double ratio = kind == arc ? 1 : edge.number(40, 1);
    // A clockwise edge measures its angles clockwise too.
    const Vector minor = Vector{-major.y, major.x, 0} * (edge.integer(73, 1) != 0 ? ratio : -ratio);
    // Unlike an ELLIPSE, it gives true angles and not parameters.
    const auto parameter = [&](double degrees) {
        const Point way = heading(degrees);
        return kind == arc
                   ? degrees
                   : degrees + std::remainder(std::atan2(way.y, way.x * ratio) * degrees_per_radian - degrees, 360);
    };
    return elliptical_arc(vector_of(edge, 10), major, minor, parameter(edge.number(50)),
                          parameter(edge.number(51, 360)), how);
}

std::vector<Points> hatch_rings(const Record& hatch, const Flattening& how) {
    constexpr unsigned is_polyline = 2;
    const auto end =
        std::ranges::find_if(hatch.tags, [](const Tag& tag) { return tag.code == 75 || tag.code == 98; });
    std::vector<Points> rings;
    for (const Record& boundary : divided({hatch.tags.begin(), end}, 92)) {
        Points& ring = rings.emplace_back();
        if (has_flag(boundary.integer(92), is_polyline))
            ring = polyline(vertices_of(boundary.tags), true, how);
        else
            for (const Record& edge : divided(boundary.tags, 72))
                std::ranges::copy(hatch_edge(edge, how), std::back_inserter(ring));
    }
    return rings;
}

class Drafter {
public:
    Drafter(const Record& entity, const Space& space, double tolerance, Budget& budget)
        : entity_(entity), space_(space), how_{tolerance / space.scale(), budget} {}

    std::optional<Figure> draw(std::span<const Record> vertices) const {
        const std::string_view type = entity_.type;
        const bool closed = type != "LINE" && has_flag(entity_.integer(70), 1);
        if (type == "LINE")
            return placed({{vector_of(entity_, 10), vector_of(entity_, 11)}}, space_);
        if (type == "CIRCLE" || type == "ARC")
            return arc();
        if (type == "ELLIPSE") {
            const Vector major = vector_of(entity_, 11);
            return placed({elliptical_arc(vector_of(entity_, 10), major,
                                          cross(normal_of(entity_), major) * entity_.number(40, 1),
                                          entity_.number(41) * degrees_per_radian,
                                          entity_.number(42) * degrees_per_radian, how_)},
                          space_);
        }
        if (type == "LWPOLYLINE")
            return placed({polyline(vertices_of(entity_.tags), closed, how_)}, plane(38));
        if (type == "POLYLINE")
            return old_polyline(vertices, closed);
        if (type == "SPLINE") {
            Spline spline = spline_of(entity_, 71, 41);
            spline.closed = closed;
            return placed({flattened(std::move(spline), how_)}, space_);
        }
        if (type == "SOLID" || type == "TRACE") {
            const auto corner = [&](int code) {
                return Vector{entity_.number(code), entity_.number(code + 10), 0};
            };
            // The corners are numbered in a zigzag, and a triangle has no fourth.
            return placed({{corner(10), corner(11), corner(entity_.find(13) != nullptr ? 13 : 12), corner(12)}},
                          plane(30), true);
        }
        if (type == "HATCH" && closed) // The same code says that it is solid.
            return placed(hatch_rings(entity_, how_), plane(30), true);
        return std::nullopt;
    }

private:
    Space plane(int elevation_code) const { return space_.plane_of(entity_, entity_.number(elevation_code)); }

    Figure arc() const {
        const double radius = std::abs(entity_.number(40));
        const Vector centre{entity_.number(10), entity_.number(20), 0};
        const bool whole = entity_.type == "CIRCLE";
        const double from = whole ? 0 : entity_.number(50);
        const double to = whole ? 360 : entity_.number(51, 360);
        // Rounding makes the angles of a tiny arc equal. It must not become a circle.
        if (from == to)
            return placed({{centre}}, plane(30));
        return placed({elliptical_arc(centre, {radius, 0, 0}, {0, radius, 0}, from, to, how_)}, plane(30));
    }

    std::optional<Figure> old_polyline(std::span<const Record> records, bool closed) const {
        constexpr unsigned in_3d = 8;
        constexpr unsigned is_mesh = 16 + 64;
        constexpr unsigned is_control_point = 16;
        const int flags = entity_.integer(70);
        if (has_flag(flags, is_mesh))
            return std::nullopt;
        std::vector<Vertex> vertices;
        for (const Record& record : records)
            if (!has_flag(record.integer(70), is_control_point))
                vertices.push_back(
                    {{record.number(10), record.number(20), has_flag(flags, in_3d) ? record.number(30) : 0},
                     record.number(42)});
        return placed({polyline(vertices, closed, how_)}, has_flag(flags, in_3d) ? space_ : plane(30));
    }

    static Figure placed(const std::vector<Points>& lines, const Space& space, bool filled = false) {
        Figure figure{{}, filled};
        for (const Points& line : lines) {
            if (line.empty())
                continue;
            Path& path = figure.paths.emplace_back();
            for (const Vector point : line) {
                const Vector on_page = space(point);
                path.push_back({on_page.x, on_page.y});
                figure.depth = std::max(figure.depth, std::abs(on_page.z - space(line[0]).z));
            }
            constexpr double rounding = 1e-6;
            if (path.size() > 3 && distance(path.front(), path.back()) < rounding)
                path.back() = path.front();
            else if (filled)
                path.push_back(path.front());
        }
        return figure;
    }

    const Record& entity_;
    const Space& space_;
    Flattening how_;
};

} // namespace

std::optional<Figure> figure_of(const Record& entity, std::span<const Record> vertices, const Space& space,
                                double tolerance, Budget& budget) {
    return Drafter(entity, space, tolerance, budget).draw(vertices);
}

} // namespace burin::dxf
