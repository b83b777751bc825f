#include "common/error.h"
#include "common/handle.h"
#include "common/text.h"
#include "rasterizer/formats/readers.h"

#include <png.h>

namespace burin {
namespace {

size_t big_endian(std::string_view bytes) {
    return png_get_uint_32(reinterpret_cast<png_const_bytep>(bytes.data()));
}

/// libpng's simplified interface does not give out the resolution or the EXIF block.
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

} // namespace

Photo read_png(std::string_view bytes, Budget& budget) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    const Handle<png_image, png_image_free> owner(&image);
    const auto check = [&](int succeeded) {
        if (succeeded == 0)
            throw Error("damaged"_code, "The PNG file is damaged or truncated ({}). Export or copy it again.",
                        printable(static_cast<const char*>(image.message)));
    };
    check(png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()));
    budget.add_image(image.width, image.height);
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    image.format &= PNG_FORMAT_FLAG_ALPHA | PNG_FORMAT_FLAG_COLOR;
    const size_t channels = PNG_IMAGE_PIXEL_CHANNELS(image.format);
    const size_t count = size_t{image.width} * image.height;
    // Left uninitialised, so that a file that only claims to be huge costs no memory.
    const Handle<void, std::free> buffer(std::malloc(count * channels));
    if (!buffer)
        throw std::bad_alloc();
    check(png_image_finish_read(&image, nullptr, buffer.get(), 0, nullptr));

    Photo photo;
    photo.darkness = std::make_shared<Plane>(image.width, image.height);
    if ((image.format & PNG_FORMAT_FLAG_ALPHA) != 0)
        photo.alpha = std::make_shared<Plane>(image.width, image.height);
    const auto* pixel = static_cast<const uint8_t*>(buffer.get());
    for (size_t i = 0; i < count; ++i, pixel += channels) {
        photo.darkness->values[i] = channels >= 3 ? darkness_of(pixel[0], pixel[1], pixel[2]) : 255 - pixel[0];
        if (photo.alpha)
            photo.alpha->values[i] = pixel[channels - 1];
    }
    read_chunks(bytes, photo);
    return photo;
}

} // namespace burin
