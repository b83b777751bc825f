#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/handle.h"
#include "rasterizer/readers/readers.h"

#include <png.h>

#include <cstring>

namespace burin {
namespace {

size_t big_endian(std::string_view bytes) {
    return png_get_uint_32(reinterpret_cast<png_const_bytep>(bytes.data()));
}

/// The resolution and the EXIF block, which some programs put after the pixels.
void read_chunks(std::string_view bytes, Photo& photo) {
    constexpr size_t signature = 8;
    constexpr size_t framing = 12;
    for (bytes.remove_prefix(signature); bytes.size() >= framing && big_endian(bytes) <= bytes.size() - framing;
         bytes.remove_prefix(big_endian(bytes) + framing)) {
        const std::string_view type = bytes.substr(4, 4);
        const std::string_view data = bytes.substr(8, big_endian(bytes));
        if (type == "eXIf")
            photo.exif = data;
        if (type == "pHYs" && data.size() == 9 && data[8] == PNG_RESOLUTION_METER) {
            // Whole pixels per metre cannot hold 300 dpi exactly.
            const auto dpi = [](size_t per_metre) {
                const double exact = static_cast<double>(per_metre) * 0.0254;
                return std::abs(exact - std::round(exact)) < 0.0254 ? std::round(exact) : exact;
            };
            if (const Point stated{dpi(big_endian(data)), dpi(big_endian(data.substr(4)))};
                stated.x > 0 && stated.y > 0)
                photo.dpi = stated;
        }
    }
}

/// As with libjpeg, the error handler may leave by any means.
[[noreturn]] void fail(png_struct* /*decoder*/, const char* message) {
    throw Error("damaged"_code, "The PNG file is damaged or truncated ({}). Export or copy it again.",
                printable(message));
}

void take_bytes(png_struct* decoder, png_byte* into, size_t count) {
    auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(decoder));
    if (count > rest.size())
        fail(decoder, "it ends early");
    std::memcpy(into, rest.data(), count);
    rest.remove_prefix(count);
}

/// Not libpng's simplified interface, which loses lines of an interlaced 16-bit image.
struct PngDecoder {
    png_struct* png = png_create_read_struct(PNG_LIBPNG_VER_STRING, nullptr, fail, [](png_struct*, const char*) {});
    png_info* info = png_create_info_struct(png);

    PngDecoder() = default;
    PngDecoder(const PngDecoder&) = delete;
    PngDecoder& operator=(const PngDecoder&) = delete;
    ~PngDecoder() { png_destroy_read_struct(&png, &info, nullptr); }
};

} // namespace

Photo read_png(std::string_view bytes, Budget& budget) {
    const PngDecoder decoder;
    if (decoder.info == nullptr)
        throw std::bad_alloc();
    std::string_view rest = bytes;
    png_set_read_fn(decoder.png, &rest, take_bytes);
    png_read_info(decoder.png, decoder.info);
    const size_t width = png_get_image_width(decoder.png, decoder.info);
    const size_t height = png_get_image_height(decoder.png, decoder.info);
    budget.add_image(static_cast<double>(width), static_cast<double>(height));
    png_set_expand(decoder.png);
    png_set_scale_16(decoder.png);
    png_set_alpha_mode(decoder.png, PNG_ALPHA_PNG, PNG_DEFAULT_sRGB);
    const int passes = png_set_interlace_handling(decoder.png);
    png_read_update_info(decoder.png, decoder.info);
    const size_t channels = png_get_channels(decoder.png, decoder.info);
    // Only an interlaced image must be held whole. It is left uninitialised, and the planes grow row by row, so
    // that a file that only claims to be huge costs no memory.
    const size_t stride = passes > 1 ? width * channels : 0;
    const Handle<void, std::free> buffer(std::malloc(stride * height + width * channels));
    if (!buffer)
        throw std::bad_alloc();
    Photo photo;
    const auto empty_plane = [&] {
        auto plane = std::make_shared<Plane>(width, 0);
        plane->height = static_cast<int>(height);
        plane->values.reserve(width * height);
        return plane;
    };
    photo.darkness = empty_plane();
    if (channels % 2 == 0)
        photo.alpha = empty_plane();
    for (int pass = 1; pass <= passes; ++pass) {
        for (size_t y = 0; y < height; ++y) {
            auto* pixel = static_cast<png_byte*>(buffer.get()) + y * stride;
            png_read_row(decoder.png, pixel, nullptr);
            for (size_t x = 0; x < width && pass == passes; ++x, pixel += channels) {
                photo.darkness->values.push_back(channels >= 3 ? darkness_of(pixel[0], pixel[1], pixel[2])
                                                               : static_cast<uint8_t>(255 - pixel[0]));
                if (photo.alpha)
                    photo.alpha->values.push_back(pixel[channels - 1]);
            }
        }
    }
    read_chunks(bytes, photo);
    return photo;
}

} // namespace burin
