#include "rasterizer/readers/svg/images.h"

#include "common/messages/text.h"
#include "rasterizer/readers/svg/values.h"

#include <gdk-pixbuf/gdk-pixbuf.h>

namespace burin::svg {
namespace {

std::string payload_of(const std::string& url) {
    const size_t comma = std::min(url.find(','), url.size() - 1);
    const Handle<GBytes, g_bytes_unref> unescaped(
        g_uri_unescape_bytes(url.c_str() + comma + 1, -1, nullptr, nullptr));
    gsize size = 0;
    const auto* data = unescaped ? static_cast<const char*>(g_bytes_get_data(unescaped.get(), &size)) : nullptr;
    std::string bytes = size > 0 ? std::string(data, size) : url.substr(comma + 1);
    if (contains(lower_case(url.substr(0, comma)), ";base64") && bytes.size() > 1) {
        bytes += "=="; // Some programs leave the padding out.
        g_base64_decode_inplace(bytes.data(), &size);
        bytes.resize(size);
    }
    return bytes;
}

struct Decoded {
    std::string type;
    Point size;
};

/// By the library that librsvg uses for this.
std::optional<Decoded> decode(const std::string& bytes, Budget& budget) {
    const Handle<GdkPixbufLoader, g_object_unref> loader(gdk_pixbuf_loader_new());
    Point size;
    // It need only be decoded to see that it can be, so it is not kept at its full size.
    const auto prepared = +[](GdkPixbufLoader* of, int width, int height, void* kept) {
        *static_cast<Point*>(kept) = {1.0 * width, 1.0 * height};
        const int side = 1.0 * width * height > limits::image_pixels ? 0 : 1;
        gdk_pixbuf_loader_set_size(of, side, side);
    };
    g_signal_connect_data(loader.get(), "size-prepared", reinterpret_cast<GCallback>(prepared), &size, nullptr, {});
    const bool written = gdk_pixbuf_loader_write(loader.get(), reinterpret_cast<const guchar*>(bytes.data()),
                                                 bytes.size(), nullptr) != 0;
    const bool closed = gdk_pixbuf_loader_close(loader.get(), nullptr) != 0;
    // The pixels are counted for good when the drawing is read.
    Budget(budget).add_image(size.x, size.y);
    GdkPixbufFormat* format = gdk_pixbuf_loader_get_format(loader.get());
    if (!written || !closed || format == nullptr || gdk_pixbuf_loader_get_pixbuf(loader.get()) == nullptr)
        return std::nullopt;
    const Handle<gchar*, g_strfreev> types(gdk_pixbuf_format_get_mime_types(format));
    return Decoded{*types, size};
}

/// gdk-pixbuf makes up the rest of a truncated image.
bool is_cut_short(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xD8"))
        return bytes.rfind("\xFF\xD9") == std::string_view::npos ||
               bytes.rfind("\xFF\xD9") < bytes.rfind("\xFF\xDA");
    return bytes.starts_with("\x89PNG") && !contains(bytes, "IEND");
}

/// SVG 2 takes a missing side from the image.
void complete_size(const Style& image, Point pixels) {
    const auto width = length_in(image.own("width"));
    const auto height = length_in(image.own("height"));
    const Length scale = width    ? Length{width->value / pixels.x, width->unit}
                         : height ? Length{height->value / pixels.y, height->unit}
                                  : Length{1, ""};
    if (!width)
        set_attribute(image.element, "width", decimal(scale.value * pixels.x, 8) + scale.unit);
    if (!height)
        set_attribute(image.element, "height", decimal(scale.value * pixels.y, 8) + scale.unit);
}

} // namespace

void inspect_image(const Style& image, const Reading& reading) {
    const std::string bytes = payload_of(link_of(image.element));
    const auto decoded = is_cut_short(bytes) ? std::nullopt : decode(bytes, reading.budget);
    if (!decoded) {
        reading.report.doubt("image-unreadable"_code, "Left out: an embedded image that is damaged, or of a kind "
                                                      "that cannot be read. Embed it as PNG or JPEG.");
        set_link(image.element, "");
        return;
    }
    if (contains(decoded->type, "svg"))
        reading.report.doubt("rasterised"_code, "An SVG drawing that is embedded as an image can be engraved, but "
                                                "not cut. Import it as objects to cut its lines.");
    const Handle<gchar, g_free> encoded(
        g_base64_encode(reinterpret_cast<const guchar*>(bytes.data()), bytes.size()));
    set_link(image.element, fmt::format("data:{};base64,{}", decoded->type, encoded.get()));
    complete_size(image, decoded->size);
}

} // namespace burin::svg
