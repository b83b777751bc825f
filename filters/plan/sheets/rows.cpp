#include "filters/plan/sheets/rows.h"

namespace burin {

void add_to_row(Row& row, Stretch stretch) {
    const auto first = std::ranges::lower_bound(row, stretch.from, {}, &Stretch::to);
    auto last = first;
    for (; last != row.end() && last->from <= stretch.to; ++last)
        stretch = {std::min(stretch.from, last->from), std::max(stretch.to, last->to)};
    row.insert(row.erase(first, last), stretch);
}

std::vector<Row> rows_of(const Paths& area, double height) {
    // An edge that lies on the line between two rows belongs only to the one that the area is in.
    constexpr double hair = 1e-6;
    const auto count = static_cast<size_t>(std::max(1.0, std::ceil(bounds(area).max.y / height - hair)));
    std::vector<Row> rows(count);
    std::vector<std::vector<float>> crossings(count);
    for (const Path& ring : area) {
        for (size_t i = 1; i < ring.size(); ++i) {
            const auto [top, bottom] =
                std::minmax(ring[i - 1], ring[i], [](Point a, Point b) { return a.y < b.y; });
            const auto x_at = [a = top, b = bottom](double y, double level) {
                return static_cast<float>(b.y > a.y ? between(a, b, std::clamp((y - a.y) / (b.y - a.y), 0.0, 1.0)).x
                                                    : level);
            };
            const double end = std::min(static_cast<double>(count), std::ceil(bottom.y / height - hair));
            for (auto row = static_cast<size_t>(std::max(0.0, top.y / height + hair));
                 static_cast<double>(row) < end; ++row) {
                const double y = static_cast<double>(row) * height;
                const float enters = x_at(y, top.x);
                const float leaves = x_at(y + height, bottom.x);
                add_to_row(rows[row], {std::min(enters, leaves), std::max(enters, leaves)});
                if (const double middle = y + height / 2; top.y <= middle && middle < bottom.y)
                    crossings[row].push_back(x_at(middle, top.x));
            }
        }
    }
    for (size_t row = 0; row < count; ++row) {
        std::ranges::sort(crossings[row]);
        for (size_t i = 1; i < crossings[row].size(); i += 2)
            add_to_row(rows[row], {crossings[row][i - 1], crossings[row][i]});
    }
    return rows;
}

} // namespace burin
