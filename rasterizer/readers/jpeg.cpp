#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/handle.h"
#include "rasterizer/readers/readers.h"

#include <cstdio>

#include <jpeglib.h>

#include <jerror.h>

namespace burin {
namespace {

/// libjpeg allows its error handler to leave by any means; everything that it holds is freed with the decoder.
[[noreturn]] void fail(j_common_ptr decoder) {
    std::array<char, JMSG_LENGTH_MAX> message{};
    decoder->err->format_message(decoder, message.data());
    throw Error("damaged"_code, "The JPEG file is damaged or truncated ({}). Export or copy it again.",
                printable(message.data()));
}

/// After a warning libjpeg makes up the pixels that it could not read.
void judge(j_common_ptr decoder, int level) {
    const int code = decoder->err->msg_code;
    // Phones write zeros for the scan parameters that a sequential image does not need.
    constexpr std::array harmless{JWRN_EXTRANEOUS_DATA, JWRN_JFIF_MAJOR, JWRN_ADOBE_XFORM, JWRN_NOT_SEQUENTIAL};
    if (level < 0 && std::ranges::count(harmless, code) == 0)
        fail(decoder);
}

void read_metadata(const jpeg_decompress_struct& decoder, Photo& photo) {
    constexpr int per_inch = 1;
    constexpr int per_centimetre = 2;
    if ((decoder.density_unit == per_inch || decoder.density_unit == per_centimetre) && decoder.X_density > 0 &&
        decoder.Y_density > 0)
        photo.dpi =
            Point{1.0 * decoder.X_density, 1.0 * decoder.Y_density} * (decoder.density_unit == per_inch ? 1 : 2.54);
    constexpr std::string_view label("Exif\0\0", 6);
    for (const jpeg_marker_struct* marker = decoder.marker_list; marker != nullptr; marker = marker->next)
        if (const std::string_view data(reinterpret_cast<const char*>(marker->data), marker->data_length);
            data.starts_with(label))
            photo.exif = data.substr(label.size());
}

} // namespace

Photo read_jpeg(std::string_view bytes, Budget& budget) {
    jpeg_error_mgr errors{};
    jpeg_decompress_struct decoder{};
    decoder.err = jpeg_std_error(&errors);
    errors.error_exit = fail;
    errors.emit_message = judge;
    jpeg_create_decompress(&decoder);
    const Handle<jpeg_decompress_struct, jpeg_destroy_decompress> owner(&decoder);
    jpeg_mem_src(&decoder, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    jpeg_save_markers(&decoder, JPEG_APP0 + 1, 0xFFFF);
    jpeg_read_header(&decoder, TRUE);
    budget.add_image(decoder.image_width, decoder.image_height);

    Photo photo;
    read_metadata(decoder, photo);
    const bool cmyk = decoder.num_components == 4;
    decoder.out_color_space = cmyk ? JCS_CMYK : JCS_GRAYSCALE;
    jpeg_start_decompress(&decoder);
    photo.darkness = std::make_shared<Plane>(decoder.output_width, decoder.output_height);
    std::vector<JSAMPLE> line(size_t{decoder.output_width} * decoder.output_components);
    // Adobe's programs store CMYK inverted, with 255 for no ink.
    const unsigned flip = decoder.saw_Adobe_marker != 0 ? 0 : 255;
    for (int y = 0; y < photo.darkness->height; ++y) {
        JSAMPROW in = line.data();
        jpeg_read_scanlines(&decoder, &in, 1);
        for (int x = 0; x < photo.darkness->width; ++x, in += decoder.output_components) {
            const auto light = [&](int ink) { return (in[ink] ^ flip) * (in[3] ^ flip) / 255; };
            photo.darkness->row(y)[x] = cmyk ? darkness_of(light(0), light(1), light(2)) : 255 - in[0];
        }
    }
    return photo;
}

} // namespace burin
