#include "rasterizer/readers/dxf/curves.h"

#include <numbers>

namespace burin::dxf {
namespace {

/// A curve that is kilometres long, through a wrong unit, is not drawn to microns.
double tolerance_for(double size, const Flattening& how) {
    return std::max(how.tolerance, size * 1e-6);
}

void append_bulge(Points& points, Vector to, double bulge, double tolerance, int depth) {
    const Vector from = points.back();
    const Vector chord = to - from;
    if (depth == 0 || (std::abs(bulge) <= 1 && std::abs(bulge) * norm(chord) / 2 <= tolerance)) {
        points.push_back(to);
        return;
    }
    const double half = bulge / (std::sqrt(1 + bulge * bulge) + 1);
    append_bulge(points, from + chord * 0.5 + Vector{chord.y, -chord.x, 0} * (bulge / 2), half, tolerance,
                 depth - 1);
    append_bulge(points, to, half, tolerance, depth - 1);
}

double distance_to_chord(Vector point, Vector from, Vector to) {
    const Vector chord = to - from;
    const Vector way = point - from;
    const double squared = norm(chord) * norm(chord);
    const double along = squared > 0 ? (way.x * chord.x + way.y * chord.y + way.z * chord.z) / squared : 0;
    return norm(way - chord * std::clamp(along, 0.0, 1.0));
}

template <typename Curve>
void append_stretch(Points& points, const Curve& at, double from, double to, double tolerance, int depth) {
    const Vector end = at(to);
    const auto strays = [&](double share) {
        return distance_to_chord(at(from + (to - from) * share), points.back(), end) > tolerance;
    };
    if (depth > 0 && (strays(0.5) || strays(0.2) || strays(0.8))) {
        append_stretch(points, at, from, (from + to) / 2, tolerance, depth - 1);
        append_stretch(points, at, (from + to) / 2, to, tolerance, depth - 1);
    } else {
        points.push_back(end);
    }
}

constexpr int most_halvings = 12;

/// De Boor's algorithm, in the span that starts at this knot.
Vector point_of(const Spline& spline, size_t span, double t) {
    const auto degree = static_cast<size_t>(spline.degree);
    std::array<std::pair<Vector, double>, 26> work{};
    for (size_t j = 0; j <= degree; ++j) {
        const size_t i = span - degree + j;
        work.at(j) = {spline.controls[i] * spline.weights[i], spline.weights[i]};
    }
    for (size_t round = 1; round <= degree; ++round) {
        for (size_t j = degree; j >= round; --j) {
            const double low = spline.knots[span - degree + j];
            const double share = (t - low) / (spline.knots[span + 1 + j - round] - low);
            work[j] = {work[j - 1].first * (1 - share) + work[j].first * share,
                       work[j - 1].second * (1 - share) + work[j].second * share};
        }
    }
    return work[degree].first * (1 / work[degree].second);
}

/// The slopes of the smooth cubic through the points, by chord length, which is how AutoCAD fits one.
Points slopes_through(const Points& fits, const Spline& spline) {
    const size_t last = fits.size() - 1;
    std::vector<double> above(fits.size());
    Points slopes(fits.size());
    const auto gap = [&](size_t i) { return norm(fits[i + 1] - fits[i]); };
    const auto way = [&](size_t i) { return (fits[i + 1] - fits[i]) * (1 / gap(i)); };
    // Thomas's algorithm. An end without a tangent has no curvature.
    for (size_t i = 0; i <= last; ++i) {
        const std::optional<Vector> given = i == 0      ? spline.start_tangent
                                            : i == last ? spline.end_tangent
                                                        : std::nullopt;
        if (given && norm(*given) > 0) {
            slopes[i] = *given * (1 / norm(*given));
            continue;
        }
        const double before = i > 0 ? 1 / gap(i - 1) : 0;
        const double after = i < last ? 1 / gap(i) : 0;
        const Vector sum = (i > 0 ? way(i - 1) * (3 * before) - slopes[i - 1] * before : Vector()) +
                           (i < last ? way(i) * (3 * after) : Vector());
        const double pivot = 2 * (before + after) - (i > 0 ? before * above[i - 1] : 0);
        above[i] = after / pivot;
        slopes[i] = sum * (1 / pivot);
    }
    for (size_t i = last; i-- > 0;)
        slopes[i] = slopes[i] - slopes[i + 1] * above[i];
    return slopes;
}

/// Turns fit points into a chain of Bézier curves.
void fit(Spline& spline) {
    Points fits = spline.fits;
    fits.erase(std::unique(fits.begin(), fits.end(), [](Vector a, Vector b) { return norm(a - b) == 0; }),
               fits.end());
    if (fits.size() < 2)
        return;
    size_t first = 0;
    size_t count = fits.size();
    if (spline.closed) {
        // A loop is fitted with more of itself at both ends, whose pull fades to nothing over so many points.
        constexpr size_t lead = 16;
        count -= norm(fits.front() - fits.back()) == 0 ? 1 : 0;
        Points wound;
        for (size_t i = 0; i <= count + 2 * lead; ++i)
            wound.push_back(fits[(i + lead * (count - 1)) % count]);
        fits = std::move(wound);
        first = lead;
        ++count;
    }
    const Points slopes = slopes_through(fits, spline);
    spline = {3, false, {0, 0, 0, 0}, {fits[first]}};
    for (size_t i = first; i + 1 < first + count; ++i) {
        const double third = norm(fits[i + 1] - fits[i]) / 3;
        spline.controls.insert(spline.controls.end(),
                               {fits[i] + slopes[i] * third, fits[i + 1] - slopes[i + 1] * third, fits[i + 1]});
        spline.knots.insert(spline.knots.end(), 3, spline.knots.back() + 1);
    }
    spline.knots.push_back(spline.knots.back());
}

} // namespace

Points elliptical_arc(Vector centre, Vector major, Vector minor, double from, double to, const Flattening& how) {
    constexpr double rounding = 1e-4;
    double sweep = std::fmod(std::fmod(to - from, 360) + 360, 360);
    const bool whole = sweep == 0 || (std::abs(to - from) > 180 && std::abs(std::abs(to - from) - 360) < rounding);
    sweep = whole ? 360 : sweep;
    const double radius = std::max(norm(major), norm(minor));
    if (!(radius > 0) || !std::isfinite(radius + sweep))
        return {centre + major};
    const double step = std::sqrt(8 * tolerance_for(radius, how) / radius) * 180 / std::numbers::pi;
    // A whole circle has a vertex at each quarter, so that it has its exact size.
    const int count = whole ? 4 * static_cast<int>(90 / step + 1) : static_cast<int>(sweep / step + 1);
    how.budget.add_points(count);
    Points points;
    for (int i = 0; i <= count; ++i) {
        const Point way = heading(whole && i == count ? from : from + sweep * i / count);
        points.push_back(centre + major * way.x + minor * way.y);
    }
    return points;
}

Points polyline(const std::vector<Vertex>& vertices, bool closed, const Flattening& how) {
    if (vertices.empty())
        return {};
    Points points{vertices[0].at};
    for (size_t i = 0; i + (closed ? 0 : 1) < vertices.size(); ++i) {
        const Vector to = vertices[(i + 1) % vertices.size()].at;
        const double size = norm(to - points.back()) * std::max(1.0, std::abs(vertices[i].bulge));
        const size_t before = points.size();
        if (size > 0)
            append_bulge(points, to, vertices[i].bulge, tolerance_for(size, how), most_halvings);
        how.budget.add_points(static_cast<double>(points.size() - before));
    }
    return points;
}

Points flattened(Spline spline, const Flattening& how) {
    if (spline.controls.empty())
        fit(spline);
    if (spline.controls.size() < 2)
        return spline.controls;
    constexpr int highest_degree = 25;
    const size_t count = spline.controls.size();
    if (spline.degree < 1 || spline.degree > highest_degree)
        fail_damaged("a spline's degree is not from 1 to 25");
    if (spline.knots.empty()) {
        spline.degree = std::min(spline.degree, static_cast<int>(count) - 1);
        for (int i = 0; i <= static_cast<int>(count) + spline.degree; ++i)
            spline.knots.push_back(std::clamp(i, spline.degree, static_cast<int>(count)));
    }
    const auto degree = static_cast<size_t>(spline.degree);
    if (spline.weights.empty())
        spline.weights.assign(count, 1);
    if (count <= degree || spline.knots.size() != count + degree + 1 || !std::ranges::is_sorted(spline.knots) ||
        spline.weights.size() != count || std::ranges::min(spline.weights) <= 0)
        fail_damaged("a spline's knots or weights do not suit its control points");
    Points points;
    for (size_t span = degree; span < count; ++span) {
        if (spline.knots[span] == spline.knots[span + 1])
            continue;
        const auto at = [&](double t) { return point_of(spline, span, t); };
        const size_t before = points.size();
        if (points.empty())
            points.push_back(at(spline.knots[span]));
        double size = 0;
        for (size_t i = span - degree; i < span; ++i)
            size += norm(spline.controls[i + 1] - spline.controls[i]);
        append_stretch(points, at, spline.knots[span], spline.knots[span + 1], tolerance_for(size, how),
                       most_halvings);
        // A point of a high degree costs as much as many.
        how.budget.add_points(
            static_cast<double>((points.size() - before) * std::max<size_t>(1, degree * degree / 25)));
    }
    return points;
}

} // namespace burin::dxf
