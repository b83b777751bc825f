#include "tests/support/drawings.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"

#include <cstdio>

#include <fmt/core.h>
#include <jpeglib.h>
#include <zlib.h>

#include <numbers>

namespace burin::test {
namespace {

std::string big_endian(uint64_t value) {
    return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U), static_cast<char>(value >> 8U),
            static_cast<char>(value)};
}

const Bytef* as_bytes(std::string_view text) {
    return reinterpret_cast<const Bytef*>(text.data());
}

} // namespace

std::string Pdf::bytes() const {
    const double scale = Points::from_mm(1).value;
    std::vector<std::string> all{"<</Type/Catalog/Pages 2 0 R" + catalog_entries + ">>", ""};
    all.insert(all.end(), objects.begin(), objects.end());
    std::string kids;
    for (const std::string& content : pages) {
        all.push_back(pdf_stream(
            "/Filter/FlateDecode",
            deflated(fmt::format("{0:.9f} 0 0 -{0:.9f} 0 {1:.6f} cm\n{2}", scale, size.y * scale, content))));
        all.push_back(fmt::format("<</Type/Page/Parent 2 0 R/MediaBox[0 0 {:.6f} {:.6f}]/Contents {} 0 "
                                  "R{}/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"
                                  "/Gone<</Type/Font/Subtype/TrueType/BaseFont/NoSuchFace>>>>{}>>>>",
                                  size.x * scale, size.y * scale, all.size(), page_entries, resources));
        kids += fmt::format("{} 0 R ", all.size());
    }
    all[1] = fmt::format("<</Type/Pages/Kids[{}]/Count {}>>", kids, pages.size());
    std::string file = "%PDF-1.6\n";
    std::string index = fmt::format("xref\n0 {}\n0000000000 65535 f \n", all.size() + 1);
    for (size_t i = 0; i < all.size(); ++i) {
        index += fmt::format("{:010} 00000 n \n", file.size());
        file += fmt::format("{} 0 obj\n{}\nendobj\n", i + 1, all[i]);
    }
    return fmt::format("{}{}trailer\n<</Size {}/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file, index, all.size() + 1,
                       file.size());
}

std::string pdf(const std::string& content, Point size) {
    return Pdf{{content}, size}.bytes();
}

std::string pdf_stream(const std::string& entries, const std::string& data) {
    return fmt::format("<<{}/Length {}>>\nstream\n{}\nendstream", entries, data.size(), data);
}

std::string pdf_of_image(int width, int height, const std::function<uint8_t(int, int)>& lightness, const Box& place,
                         Point size) {
    std::string pixels;
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x)
            pixels.append(3, static_cast<char>(lightness(x, y)));
    Pdf file{{fmt::format("{} 0 0 {} {} {} cm /I Do", place.width(), -place.height(), place.min.x, place.max.y)},
             size,
             "/XObject<</I 3 0 R>>"};
    file.objects = {pdf_stream(
        fmt::format("/Subtype/Image/Width {}/Height {}/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/FlateDecode",
                    width, height),
        deflated(pixels))};
    return file.bytes();
}

std::string path_operators(const Paths& paths) {
    std::string text;
    for (const Path& path : paths)
        for (size_t i = 0; i < path.size(); ++i)
            text += fmt::format("{:.3f} {:.3f} {} ", path[i].x, path[i].y, i == 0 ? 'm' : 'l');
    return text;
}

std::string hairlines(const Paths& paths, const std::string& colour) {
    std::string text = colour + " RG 0.025 w\n";
    for (const Path& path : paths)
        text += path_operators({path}) + "S\n";
    return text;
}

std::string text_at(const std::string& words, Point at, double size) {
    return fmt::format("BT /F {} Tf 1 0 0 -1 {} {} Tm ({}) Tj ET\n", size, at.x, at.y, words);
}

Path square(Point corner, double side) {
    return outline({corner, corner + Point{side, side}});
}

Path polygon(Point centre, double radius, int sides, double turn) {
    Path ring;
    for (int corner = 0; corner <= sides; ++corner) {
        const double angle = turn + 2 * std::numbers::pi * (corner % sides) / sides;
        ring.push_back(centre + Point{std::cos(angle), std::sin(angle)} * radius);
    }
    return ring;
}

std::string boxed(const Box& box, const std::string& style) {
    return fmt::format("<rect x='{}' y='{}' width='{}' height='{}' style='fill:none;{}'/>", box.min.x, box.min.y,
                       box.width(), box.height(), style);
}

std::string svg(const std::string& content) {
    return R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="200mm" height="150mm" viewBox="0 0 200 150">)" +
           content + "</svg>";
}

std::string Dxf::bytes() const {
    std::string tags;
    for (const auto& [name, content] :
         {std::pair{"HEADER", header}, {"TABLES", tables}, {"BLOCKS", blocks}, {"ENTITIES", entities}})
        if (!content.empty())
            tags += fmt::format("0|SECTION|2|{}|{}|0|ENDSEC|", name, content);
    std::ranges::replace(tags, '|', '\n');
    return tags + "0\nEOF\n";
}

std::string dxf(const std::string& entities) {
    return Dxf{entities}.bytes();
}

std::string dxf_square(Point corner, double side, const std::string& more) {
    return fmt::format("0|LWPOLYLINE|{4}90|4|70|1|10|{0}|20|{1}|10|{2}|20|{1}|10|{2}|20|{3}|10|{0}|20|{3}",
                       corner.x, corner.y, corner.x + side, corner.y + side, more.empty() ? "" : more + "|");
}

std::string deflated(std::string_view bytes, bool gzip) {
    z_stream stream{};
    deflateInit2(&stream, 3, Z_DEFLATED, gzip ? 31 : 15, 8, Z_DEFAULT_STRATEGY);
    std::string packed(deflateBound(&stream, bytes.size()), 0);
    stream.next_in = const_cast<Bytef*>(as_bytes(bytes));
    stream.avail_in = static_cast<uInt>(bytes.size());
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = static_cast<uInt>(packed.size());
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

std::string png(int width, int height, int channels, const std::string& pixels, double dpi) {
    const auto chunk = [](const std::string& type, const std::string& data) {
        return big_endian(data.size()) + type + data +
               big_endian(crc32_z(0, as_bytes(type + data), 4 + data.size()));
    };
    std::string rows;
    const size_t stride = static_cast<size_t>(width) * channels;
    for (size_t at = 0; at < pixels.size(); at += stride)
        rows += '\0' + pixels.substr(at, stride);
    const std::string per_metre = big_endian(std::llround(dpi / 0.0254));
    const char colour_type = channels == 1 ? '\0' : channels == 3 ? '\2' : '\6';
    return "\x89PNG\r\n\x1A\n" +
           chunk("IHDR", big_endian(width) + big_endian(height) + std::string{8, colour_type, 0, 0, 0}) +
           (dpi > 0 ? chunk("pHYs", per_metre + per_metre + '\1') : "") + chunk("IDAT", deflated(rows)) +
           chunk("IEND", "");
}

std::string jpeg(int width, int height, const std::string& grey, int dpi, int exif_orientation) {
    jpeg_compress_struct job{};
    jpeg_error_mgr errors{};
    job.err = jpeg_std_error(&errors);
    jpeg_create_compress(&job);
    unsigned char* data = nullptr;
    uint64_t size = 0;
    jpeg_mem_dest(&job, &data, &size);
    job.image_width = width;
    job.image_height = height;
    job.input_components = 1;
    job.in_color_space = JCS_GRAYSCALE;
    jpeg_set_defaults(&job);
    jpeg_set_quality(&job, 100, TRUE);
    job.density_unit = 1;
    job.X_density = job.Y_density = static_cast<UINT16>(dpi);
    jpeg_start_compress(&job, TRUE);
    std::string exif("Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0?\0\0\0\0\0\0", 32);
    exif[25] = static_cast<char>(exif_orientation);
    jpeg_write_marker(&job, JPEG_APP0 + 1, as_bytes(exif), static_cast<unsigned>(exif.size()));
    for (size_t at = 0; at < grey.size(); at += width) {
        auto* row = const_cast<JSAMPLE*>(as_bytes(grey) + at);
        jpeg_write_scanlines(&job, &row, 1);
    }
    jpeg_finish_compress(&job);
    jpeg_destroy_compress(&job);
    std::string file(data, data + size);
    std::free(data);
    return file;
}

Paths sheet_of_parts(size_t count, unsigned seed) {
    Random random(seed);
    const auto columns = static_cast<size_t>(std::ceil(std::sqrt(2.0 * static_cast<double>(count))));
    const double pitch = 580 / static_cast<double>(columns);
    const auto any_turn = [&] { return random.between(0, 2 * std::numbers::pi); };
    Paths paths;
    for (size_t part = 0, row = 0; part < count; row = ++part / columns) {
        const Point cell{static_cast<double>(part % columns), static_cast<double>(row)};
        const Point centre = Point{5, 2} + (cell + random.in({{0.45, 0.45}, {0.55, 0.55}})) * pitch;
        const double radius = pitch * random.between(0.36, 0.43);
        paths.push_back(polygon(centre, radius, 24, any_turn()));
        const Path holes = polygon(centre, 0.2 * pitch, 3, any_turn());
        for (size_t hole = 0; hole < 3; ++hole)
            paths.push_back(polygon(holes[hole], 0.08 * pitch, 12, any_turn()));
    }
    for (size_t left = paths.size(); left > 1; --left)
        std::swap(paths[left - 1], paths[random.below(left)]);
    return paths;
}

std::vector<Paths> interlocking_parts(Interlocking kind, size_t count, unsigned seed) {
    Random random(seed);
    std::vector<Paths> parts;
    while (parts.size() < count) {
        const double r = random.between(10, 40);
        const double tall = r * random.between(0.6, 1);
        if (kind == Interlocking::Ls) {
            const double arm = r / 2;
            parts.push_back({{{-r, -tall},
                              {arm - r, -tall},
                              {arm - r, tall - arm},
                              {r, tall - arm},
                              {r, tall},
                              {-r, tall},
                              {-r, -tall}}});
        } else if (kind == Interlocking::Triangles) {
            parts.push_back({{{-r, tall}, {random.between(-r, r), -tall}, {r, tall}, {-r, tall}}});
        } else if (kind == Interlocking::Rings) {
            parts.push_back({polygon({}, r, 64), polygon({}, r - 5, 64)});
        } else {
            // Teeth 3 mm high, on a rim of 5 mm.
            Path teeth = polygon({}, r, 4 * static_cast<int>(r * 0.7));
            for (size_t i = 0; i < teeth.size(); ++i)
                teeth[i] = teeth[i] * (i % 4 < 2 ? 1 : 1 - 3 / r);
            parts.push_back({teeth, polygon({}, r - 8, 48)});
        }
    }
    return parts;
}

Paths scattered_strokes(size_t count, unsigned seed) {
    Random random(seed);
    Paths paths;
    while (paths.size() < count) {
        const Point start = random.in({{10, 10}, {590, 290}});
        const double size = random.between(1, 3);
        paths.push_back({start, polygon(start, size, 3, random.between(0, 2 * std::numbers::pi))[0]});
    }
    return paths;
}

} // namespace burin::test
