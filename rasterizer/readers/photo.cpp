#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/handle.h"
#include "rasterizer/readers/readers.h"

#include <libexif/exif-data.h>

namespace burin {
namespace {

struct Exif {
    int orientation = 1;
    std::optional<Point> dpi;
};

Exif read_exif(const std::string& tiff) {
    Exif exif;
    if (tiff.empty())
        return exif;
    const std::string block = std::string("Exif\0\0", 6) + tiff;
    const Handle<ExifData, exif_data_unref> data(exif_data_new());
    // Otherwise libexif fills in a resolution that the file does not state.
    exif_data_unset_option(data.get(), EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
    exif_data_load_data(data.get(), reinterpret_cast<const unsigned char*>(block.data()),
                        static_cast<unsigned>(block.size()));
    const ExifByteOrder order = exif_data_get_byte_order(data.get());
    const auto number = [&](ExifTag tag, double otherwise) -> double {
        const ExifEntry* entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], tag);
        if (entry != nullptr && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
            return exif_get_short(entry->data, order);
        if (entry == nullptr || entry->format != EXIF_FORMAT_RATIONAL || entry->size < 8)
            return otherwise;
        const ExifRational ratio = exif_get_rational(entry->data, order);
        return ratio.denominator == 0 ? otherwise : 1.0 * ratio.numerator / ratio.denominator;
    };
    constexpr int inches = 2;
    constexpr int centimetres = 3;
    exif.orientation = static_cast<int>(std::min(9.0, number(EXIF_TAG_ORIENTATION, 1)));
    const double unit = number(EXIF_TAG_RESOLUTION_UNIT, inches);
    const Point density{number(EXIF_TAG_X_RESOLUTION, 0), number(EXIF_TAG_Y_RESOLUTION, 0)};
    if (density.x > 0 && density.y > 0 && (unit == inches || unit == centimetres))
        exif.dpi = density * (unit == inches ? 1 : 2.54);
    return exif;
}

/// From the stored unit square to the displayed one.
Affine upright(int orientation) {
    switch (orientation) {
    case 2: return {-1, 0, 0, 1, 1, 0};
    case 3: return {-1, 0, 0, -1, 1, 1};
    case 4: return {1, 0, 0, -1, 0, 1};
    case 5: return Affine::transpose();
    case 6: return {0, 1, -1, 0, 1, 0};
    case 7: return {0, -1, -1, 0, 1, 1};
    case 8: return {0, -1, 1, 0, 0, 1};
    default: return {};
    }
}

} // namespace

Scene photo_page(const Photo& photo, const Reading& reading) {
    constexpr double assumed_dpi = 96;
    reading.chosen_pages(1);
    const Exif exif = read_exif(photo.exif);
    std::optional<Point> dpi = photo.dpi ? photo.dpi : exif.dpi;
    if (const auto given = reading.settings.read.image_dpi)
        dpi = Point{*given, *given};
    const Point density = dpi.value_or(Point{assumed_dpi, assumed_dpi});
    Point size{photo.darkness->width / density.x * mm_per_inch, photo.darkness->height / density.y * mm_per_inch};
    const Affine turn = upright(exif.orientation);
    if (turn.xx == 0)
        std::swap(size.x, size.y);
    if (!dpi)
        reading.report.note(
            "image-size"_code,
            "The image states no resolution. At the assumed {} dpi it is {} x {} mm; set ImageDPI to "
            "change that.",
            assumed_dpi, decimal(size.x, 1), decimal(size.y, 1));
    Item item{Picture{photo.darkness, photo.alpha, turn.then(Affine::scale(size.x, size.y))}};
    measure(item);
    return {{1, {{0, 0}, size}, PageKind::Frame}, {item}};
}

} // namespace burin
