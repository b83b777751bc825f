#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/readers.h"

namespace burin {
namespace {

using namespace std::string_view_literals;

struct Format {
    std::string_view start; ///< What the file begins with,
    std::string_view mark;  ///< and what follows near that.
    std::string_view name;
    std::string_view cure;
};

constexpr std::string_view export_pdf = "Export it as PDF or SVG";
constexpr std::string_view export_dxf = "Export a flat sketch or face as DXF";
constexpr std::string_view export_png = "Save it as PNG or JPEG";

/// install/burin.types lists the same, so that CUPS passes them on to be named.
constexpr auto formats = std::to_array<Format>({
    {"RIFF", "CDR", "a CorelDRAW drawing (CDR)", export_pdf},
    {"RIFF", "cdr", "a CorelDRAW drawing (CDR)", export_pdf},
    {"PK", "vnd.corel", "a CorelDRAW drawing (CDR)", export_pdf},
    {"PK", "content/riffData.cdr", "a CorelDRAW drawing (CDR)", export_pdf},
    {"PK", "content/root.dat", "a CorelDRAW drawing (CDR)", export_pdf},
    {"AC10", "", "an AutoCAD drawing (DWG)", "Save it as DXF"},
    {"", "<LightBurnProject", "a LightBurn project", "Export it as SVG or DXF"},
    {"silhouette", "", "a Silhouette Studio design", "Save it as SVG or PDF, or print it from Silhouette Studio"},
    {"\0\xFFKA"sv, "", "an Affinity document", export_pdf},
    {"PK", "vnd.oasis.opendocument", "an OpenDocument file", export_pdf},
    {"PK", "Document.xml", "a FreeCAD model", export_dxf},
    {"PK", "", "a ZIP archive", "Unpack it, or export the drawing as PDF, SVG or DXF"},
    {"ISO-10303", "", "a 3D model (STEP)", export_dxf},
    {"solid", "facet", "a 3D model (STL)", export_dxf},
    {"\x01\0\0\0"sv, " EMF", "a Windows metafile", export_pdf},
    {"\xD7\xCD\xC6\x9A", "", "a Windows metafile", export_pdf},
    {"GIF8", "", "a GIF image", export_png},
    {"BM", "\0\0\0\0"sv, "a BMP image", export_png},
    {"II*\0"sv, "", "a TIFF image", export_png},
    {"MM\0*"sv, "", "a TIFF image", export_png},
    {"RIFF", "WEBP", "a WebP image", export_png},
    {"8BPS", "", "a Photoshop image", export_png},
    {"\0\0\0"sv, "ftyp", "a HEIF or AVIF image", export_png},
});

} // namespace

void refuse_foreign_format(std::string_view bytes) {
    constexpr size_t near = 1024;
    for (const Format& format : formats)
        if (bytes.starts_with(format.start) &&
            contains(bytes.substr(0, format.start == "RIFF" ? 12 : near), format.mark))
            throw Error("foreign-format"_code, "The file is {}, which Burin does not read. {}.", format.name,
                        format.cure);
}

} // namespace burin
