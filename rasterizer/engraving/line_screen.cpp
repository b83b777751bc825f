#include "rasterizer/engraving/line_screen.h"

#include "rasterizer/engraving/halftone.h"

namespace burin {
namespace {

/// Errors are kept in sixteenths of a tone.
constexpr int line_fineness = 16;
constexpr int solid_line = 255 * line_fineness;

/// A line grows from its middle, a row at a time. With smaller steps, an even tint wavers between two patterns.
int threshold_of_row(int y, double pitch) {
    constexpr double spacing = 0.3;
    const int period = std::clamp(static_cast<int>(std::llround(spacing / pitch)), 2, 12);
    const int from_middle = y % period - period / 2;
    const int rank = from_middle < 0 ? -2 * from_middle - 1 : 2 * from_middle;
    return solid_line / 2 + (2 * rank + 1 - period) * solid_line / 5;
}

/// Chooses the dots with the least error, where each start and stop adds `price`. So a run is not broken for grain,
/// but is for a detail with contrast.
void choose_runs(std::span<const int> wanted, int threshold, int price, std::span<uint8_t> dots) {
    enum : uint8_t { Off, On, AsNext };
    // How much better the best choice so far is that ends with a dot than the best that ends without.
    int lead = 0;
    for (size_t x = 0; x < wanted.size(); ++x) {
        lead = std::clamp(lead, -price, price) + wanted[x] - threshold;
        dots[x] = lead >= price ? On : lead <= -price ? Off : AsNext;
    }
    uint8_t next = lead > 0 ? On : Off;
    for (size_t x = wanted.size(); x-- > 0;)
        next = dots[x] = dots[x] == AsNext ? next : dots[x];
}

} // namespace

void LineScreen::take_greys(std::span<const uint8_t> ink, int threshold, std::span<int> errors,
                            std::span<uint8_t> dots) const {
    // In tones over a millimetre.
    constexpr double price_of_an_end = 18;
    for (size_t x = 0; x < ink.size(); ++x)
        errors[x] += ink[x] * line_fineness;
    choose_runs(errors, threshold, static_cast<int>(price_of_an_end * line_fineness / pitch_), dots);
    for (size_t x = 0; x < ink.size(); ++x)
        errors[x] -= dots[x] * solid_line;
    // Sharing it with the neighbours keeps them in step.
    int before = errors[0];
    for (size_t x = 0; x < ink.size(); ++x) {
        const int own = errors[x];
        errors[x] = (std::exchange(before, own) + 2 * own + errors[std::min(x + 1, ink.size() - 1)]) / 4;
    }
}

BitRow LineScreen::row(std::span<const uint8_t> ink, int first_column, int y) {
    if (std::exchange(next_row_, y + 1) != y)
        errors_.clear();
    errors_.resize(ink.size());
    std::vector<uint8_t> dots(ink.size());
    const auto is_grey = [&](size_t x) { return x < ink.size() && ink[x] != 0 && ink[x] != 255; };
    for (size_t first = 0, count = 1; first < ink.size(); first += count) {
        for (count = 1; is_grey(first) && is_grey(first + count);)
            ++count;
        if (is_grey(first)) {
            take_greys(ink.subspan(first, count), threshold_of_row(y, pitch_),
                       std::span(errors_).subspan(first, count), std::span(dots).subspan(first, count));
        } else {
            // Solid ink and bare paper are never traded, so edges stay crisp.
            dots[first] = ink[first] / 255;
            errors_[first] = 0;
        }
    }
    return pack_dots(dots, first_column);
}

} // namespace burin
