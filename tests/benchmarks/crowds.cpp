#include "tests/benchmarks/crowds.h"

#include "tests/support/drawings.h"

#include <fmt/core.h>

#include <numbers>

namespace burin::test {
namespace {

constexpr Point sheet{560, 380};
constexpr double full_turn = 2 * std::numbers::pi;

Point around_middle(double radius, double angle) {
    return sheet * 0.5 + Point{std::cos(angle), std::sin(angle)} * radius;
}

/// Calls `make` with each share of the way, from 0 up to 1.
template <typename Make>
auto spread(int count, Make make) {
    std::vector<decltype(make(0.0))> all;
    all.reserve(static_cast<size_t>(count));
    for (int i = 0; i < count; ++i)
        all.push_back(make(1.0 * i / count));
    return all;
}

std::string fills(const Paths& rings, std::string content = "") {
    for (const Path& ring : rings) {
        for (const Point& point : ring)
            content += fmt::format("{:.3f} {:.3f} {} ", point.x, point.y, &point == ring.data() ? "m" : "l");
        content += "f\n";
    }
    return pdf(content, sheet);
}

template <typename Make>
auto lines_of(Make make) {
    return [make](int count) { return pdf(hairlines(spread(count, make)), sheet); };
}

Path petal(double share) {
    return polygon(around_middle(80, share * full_turn), 90, 200);
}

Path traced_ring(int count) {
    return spread(count, [odd = false](double share) mutable {
        odd = !odd;
        return around_middle(150 + 10 * std::sin(200 * full_turn * share) + (odd ? 0.1 : 0), share * full_turn);
    });
}

std::string loose_segments(int count) {
    const Path ring = traced_ring(count);
    Paths lines;
    // A stride that shares no factor with the count visits every segment, far out of order.
    for (size_t i = 0; i < ring.size(); ++i)
        lines.push_back({ring[i * 7919 % ring.size()], ring[(i * 7919 + 1) % ring.size()]});
    return pdf(hairlines(lines), sheet);
}

std::string masked_lines(int count) {
    std::string lines;
    for (const double y : spread(count, [](double share) { return 10 + 100 * share; }))
        lines += fmt::format("<path d='M30 {}l500 260'/>", y);
    return "<svg xmlns='http://www.w3.org/2000/svg' width='560mm' height='380mm' viewBox='0 0 560 380'><mask "
           "id='a'>"
           "<circle cx='280' cy='190' r='180' fill='white'/></mask><g mask='url(#a)' stroke='red' "
           "stroke-width='.1'>" +
           lines + "</g></svg>";
}

std::string lettering(int count) {
    Random random(1);
    std::string words;
    for (int i = 0; i < count; ++i) {
        words += std::array{"0 0 0", "1 0 0", "0 0 1", "1 1 1"}.at(random.below(4));
        words += " rg " + text_at(fmt::format("Bag{}", i), random.in({{10, 30}, {470, 370}}), 20);
    }
    return pdf(words, sheet);
}

} // namespace

std::vector<Crowd> crowds() {
    return {
        {"hatching", 1000,
         lines_of([](double share) { return Path{{30 + 200 * share, 10}, {330 + 200 * share, 370}}; })},
        {"lines on one line", 2000,
         lines_of([](double share) { return Path{{30 + 200 * share, 30}, {330 + 200 * share, 30}}; })},
        {"rays", 1000,
         lines_of([](double share) { return Path{sheet * 0.5, around_middle(170, share * full_turn)}; })},
        {"spiral", 50000,
         [](int count) {
             return pdf(
                 hairlines({spread(
                     count, [&](double share) { return around_middle(5 + 170 * share, share * count / 20); })}),
                 sheet);
         }},
        {"loose segments", 10000, loose_segments},
        {"crossing circles", 300, lines_of(petal)},
        {"crossing lines", 1000,
         [](int count) {
             Random random(1);
             const auto anywhere = [&] { return random.in({{30, 10}, {530, 370}}); };
             return pdf(hairlines(spread(count, [&](double) { return Path{anywhere(), anywhere()}; })), sheet);
         }},
        {"points to and fro", 2000,
         [](int count) {
             Random random(1);
             return pdf(hairlines({spread(count, [&](double) { return Point{random.between(30, 530), 30}; })}),
                        sheet);
         }},
        {"fills under a clip", 1000,
         [](int count) {
             Random random(1);
             return fills(spread(count,
                                 [&](double) {
                                     return polygon(random.in({{110, 20}, {450, 360}}), 100 / std::sqrt(count), 12);
                                 }),
                          path_operators({traced_ring(2 * count)}) + " W n ");
         }},
        {"masked lines", 200, masked_lines},
        {"overlapping fills", 200, [](int count) { return fills(spread(count, petal)); }, "gcc-expert24"},
        {"words in four colours", 100, lettering, "gcc-expert24"},
        {"traced outline", 20000, [](int count) { return fills({traced_ring(count)}); }, "gcc-expert24"},
    };
}

} // namespace burin::test
