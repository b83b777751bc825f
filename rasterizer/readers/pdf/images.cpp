#include "rasterizer/readers/pdf/images.h"

#include "common/messages/error.h"

#include <GfxState.h>
#include <Stream.h>

#include <bit>

namespace burin::pdf {
namespace {

/// Calls `take(samples, values)` for each row of a new plane.
template <typename Take>
std::shared_ptr<Plane> read_rows(const ImageData& image, int components, int bits, Budget& budget, Take take) {
    budget.add_image(image.width, image.height);
    if (bits > 16 || !std::has_single_bit(static_cast<unsigned>(bits)))
        throw Error("damaged"_code, "The PDF is damaged: an image has {} bits to a sample. Export it again.", bits);
    auto plane = std::make_shared<Plane>(image.width, image.height);
    // Not poppler's ImageStream, which would pad a short image with made-up pixels.
    const size_t count = static_cast<size_t>(image.width) * components;
    std::vector<unsigned char> packed((count * bits + 7) / 8);
    std::vector<unsigned char> samples(count);
    // NOLINTNEXTLINE(readability-redundant-casting): newer releases of poppler return a value.
    static_cast<void>(image.stream->reset());
    for (int y = 0; y < image.height; ++y) {
        if (const int size = static_cast<int>(packed.size()); image.stream->doGetChars(size, packed.data()) < size)
            throw Error("damaged"_code, "The PDF is damaged: an image's data ends early. Export or copy it again.");
        // Poppler's colour maps take only the high byte of a 16-bit sample.
        const unsigned kept = std::min(bits, 8);
        for (size_t i = 0; bits != 8 && i < count; ++i)
            samples[i] =
                static_cast<unsigned char>(packed[i * bits / 8] >> (8 - kept - i * bits % 8) & ((1U << kept) - 1));
        take(bits == 8 ? packed.data() : samples.data(), y, plane->row(y));
    }
    image.stream->close();
    return plane;
}

bool is_cmyk(GfxImageColorMap& colours) {
    const GfxColorSpaceMode mode = colours.getColorSpace()->getMode();
    return colours.getNumPixelComps() == 4 && (mode == csDeviceCMYK || mode == csICCBased);
}

void convert_row(GfxImageColorMap& colours, unsigned char* samples, std::vector<unsigned>& rgb, uint8_t* darkness) {
    if (is_cmyk(colours)) {
        // Full ink must be full darkness, which poppler's imitation of a printing press never reaches.
        for (size_t x = 0; x < rgb.size(); ++x) {
            GfxColor inks{};
            colours.getColor(samples + 4 * x, &inks);
            const auto light = [&](int i) {
                return (255U - colToByte(inks.c[i])) * (255U - colToByte(inks.c[3])) / 255;
            };
            darkness[x] = darkness_of(light(0), light(1), light(2));
        }
        return;
    }
    colours.getRGBLine(samples, rgb.data(), static_cast<int>(rgb.size()));
    std::ranges::transform(rgb, darkness,
                           [](unsigned c) { return darkness_of(c >> 16U & 255U, c >> 8U & 255U, c & 255U); });
}

} // namespace

Picture read_image(const ImageData& image, GfxImageColorMap& colours, const int* key_ranges, Budget& budget) {
    const int components = colours.getNumPixelComps();
    std::shared_ptr<Plane> alpha;
    std::vector<unsigned> rgb;
    const auto take = [&](unsigned char* samples, int y, uint8_t* darkness) {
        if (key_ranges != nullptr && !alpha)
            alpha = std::make_shared<Plane>(image.width, image.height);
        for (ptrdiff_t x = 0; alpha && x < image.width; ++x)
            for (ptrdiff_t i = 0; i < components; ++i)
                if (const int sample = samples[x * components + i];
                    sample < key_ranges[2 * i] || sample > key_ranges[2 * i + 1])
                    alpha->row(y)[x] = 255;
        rgb.resize(static_cast<size_t>(image.width));
        convert_row(colours, samples, rgb, darkness);
    };
    auto darkness = read_rows(image, components, colours.getBits(), budget, take);
    return {std::move(darkness), std::move(alpha), {}};
}

std::shared_ptr<const Plane> read_stencil(const ImageData& image, bool invert, Budget& budget) {
    return read_rows(image, 1, 1, budget, [&](const unsigned char* samples, int, uint8_t* alpha) {
        std::transform(samples, samples + image.width, alpha,
                       [&](unsigned char bit) { return (bit != 0) == invert ? 255 : 0; });
    });
}

std::shared_ptr<const Plane> read_soft_mask(const ImageData& image, GfxImageColorMap& colours, Budget& budget) {
    return read_rows(
        image, colours.getNumPixelComps(), colours.getBits(), budget,
        [&](unsigned char* samples, int, uint8_t* alpha) { colours.getGrayLine(samples, alpha, image.width); });
}

} // namespace burin::pdf
