#include "rasterizer/formats/svg_source.h"

#include "common/error.h"
#include "common/handle.h"
#include "common/text.h"
#include "common/units.h"
#include "rasterizer/formats/fonts.h"

#include <libxml/parser.h>
#include <libxml/tree.h>

#include <charconv>
#include <set>

namespace burin {
namespace {

using Document = Handle<xmlDoc, xmlFreeDoc>;

const xmlChar* xml(const char* text) {
    return reinterpret_cast<const xmlChar*>(text);
}

std::string_view view(const xmlChar* text) {
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

std::string take(xmlChar* owned) {
    std::string text(view(owned));
    xmlFree(owned);
    return text;
}

std::string attribute(xmlNode* element, const char* name) {
    return take(xmlGetProp(element, xml(name)));
}

Document parse(std::string_view bytes, Report& report) {
    xmlSetExternalEntityLoader([](const char*, const char*, xmlParserCtxt*) -> xmlParserInput* { return nullptr; });
    std::string without_zeros(bytes);
    std::erase(without_zeros, '\0');
    // Embedded photographs need the size checks lifted, but the same checks are what stops an entity bomb.
    const int options = XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                        (contains(without_zeros, "<!ENTITY") ? XML_PARSE_NOENT : XML_PARSE_HUGE);
    if (without_zeros.size() == bytes.size())
        bytes = trimmed(bytes);
    const auto read = [&](const char* encoding) {
        return Document(xmlReadMemory(bytes.data(), static_cast<int>(bytes.size()), nullptr, encoding,
                                      options | (encoding != nullptr ? XML_PARSE_IGNORE_ENC : 0)));
    };
    xmlResetLastError();
    if (Document document = read(nullptr))
        return document;
    const xmlError* error = xmlGetLastError();
    const int line = error != nullptr ? error->line : 0;
    const std::string cause = error != nullptr && error->message != nullptr ? split(error->message, '\n')[0] : "";
    // An editor that saves in another encoding leaves the old declaration in place.
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        const char* encoding = bytes[0] == '\xFF' ? "UTF-16LE" : "UTF-16BE";
        bytes.remove_prefix(2);
        if (Document document = read(encoding))
            return document;
    } else if (Document document = read("UTF-8")) {
        return document;
    } else if ((document = read("ISO-8859-1"))) {
        report.warn("encoding"_code,
                    "The SVG file is not in the encoding that it claims, and is read as Latin-1. Check its text.");
        return document;
    }
    throw Error("damaged"_code,
                "The SVG file is damaged, truncated or past a limit: {} at line {}. Export or copy it again.",
                in_quotes(cause), line);
}

/// Every value that CSS text gives to a property.
std::vector<std::string> css_values(std::string_view css, std::string_view property) {
    std::vector<std::string> values;
    for (size_t at = css.find(property); at != css.npos; at = css.find(property, at + 1)) {
        const std::string_view rest = trimmed(css.substr(at + property.size()));
        if (rest.starts_with(':'))
            values.emplace_back(trimmed(rest.substr(1, rest.find_first_of(";}") - 1)));
    }
    return values;
}

/// Walks the document for things that need a word or a repair.
class Inspector {
public:
    explicit Inspector(Report& report) : report_(report) {}

    void inspect(xmlNode* element, size_t depth, const std::string& inherited_font) {
        constexpr size_t deepest_element = 250;
        if (depth > deepest_element)
            Budget::check_nesting(depth);
        const std::string_view name = view(element->name);
        const std::string style = attribute(element, "style");
        const auto property = [&](const char* key) {
            const std::vector<std::string> values = css_values(style, key);
            return values.empty() ? attribute(element, key) : values.back();
        };
        if (property("display") == "none")
            return;
        const std::string own_font = property("font-family");
        const std::string& font = own_font.empty() ? inherited_font : own_font;
        if (name == "style")
            for (const std::string& list : css_values(take(xmlNodeGetContent(element)), "font-family"))
                sheet_fonts_.insert(list);
        if ((name == "text" || name == "tspan") && has_own_text(element))
            text_fonts_.insert(font);
        inspect_features(element, name, property("filter"));
        // Inkscape writes its hairline as a 1 px stroke with a mark that only Inkscape understands.
        if (property("-inkscape-stroke") == "hairline")
            xmlSetProp(element, xml("style"), xml((style + ";stroke-width:0.001mm;vector-effect:none").c_str()));
        for (xmlNode* child = xmlFirstElementChild(element); child != nullptr; child = xmlNextElementSibling(child))
            inspect(child, depth + 1, font);
    }

    void check_fonts() {
        if (!text_fonts_.empty())
            text_fonts_.merge(sheet_fonts_);
        for (std::string list : text_fonts_) {
            std::erase_if(list, [](char c) { return c == '\'' || c == '"'; });
            if (const std::string first = split(list, ',')[0];
                !first.empty() && first != "inherit" && !font_available(first))
                warn_of_missing_font(first, report_);
        }
    }

private:
    static bool has_own_text(const xmlNode* element) {
        for (const xmlNode* child = element->children; child != nullptr; child = child->next)
            if (child->type != XML_ELEMENT_NODE && !trimmed(view(child->content)).empty())
                return true;
        return false;
    }

    void inspect_features(xmlNode* element, std::string_view name, const std::string& filter) {
        const bool flowed = name == "flowRoot" || name == "textPath";
        const bool foreign = name == "foreignObject" && view(element->parent->name) != "switch";
        if (foreign || (flowed && !trimmed(take(xmlNodeGetContent(element))).empty()))
            report_.doubt("unsupported"_code, "Left out: an SVG {}, which cannot be drawn. Convert it to paths.",
                          name);
        if (!filter.empty() && filter != "none")
            report_.doubt("filter"_code,
                          "An SVG filter turns its shapes into an image, which can be engraved but not cut.");
        if (name == "image" || name == "use" || name == "include") {
            const std::string link(trimmed(attribute(element, "href")));
            if (!link.empty() && !link.starts_with('#') && !link.starts_with("data:"))
                report_.doubt("linked-file"_code, "Left out: the linked file {}. Embed it in the SVG file.",
                              in_quotes(link));
        }
    }

    Report& report_;
    std::set<std::string> text_fonts_;
    std::set<std::string> sheet_fonts_;
};

/// The px per inch that the file's producer used, and the reason to give for it.
std::pair<double, std::string> producer_dpi(xmlDoc* document, xmlNode* root) {
    const std::string inkscape =
        take(xmlGetNsProp(root, xml("version"), xml("http://www.inkscape.org/namespaces/inkscape")));
    if (!inkscape.empty()) {
        const bool old = inkscape.starts_with("0.") && parse_integer(inkscape.substr(2, 2)).value_or(99) < 92;
        return old ? std::pair(90.0, "Inkscape before 0.92 uses") : std::pair(96.0, "Inkscape uses");
    }
    for (const xmlNode* first : {document->children, root->children})
        for (const xmlNode* node = first; node != nullptr; node = node->next)
            if (node->type == XML_COMMENT_NODE && contains(view(node->content), "Illustrator"))
                return {72, "Illustrator uses"};
    return {96, "the SVG standard says"};
}

struct Length {
    double px = 0;
    bool physical = false;
};

std::optional<Length> length_of(xmlNode* root, const char* name, double dpi) {
    const std::string text = lower_case(trimmed(attribute(root, name)));
    if (text.empty() || text == "auto" || text.ends_with('%'))
        return std::nullopt;
    constexpr std::array<std::pair<std::string_view, double>, 7> per_inch{{{"mm", mm_per_inch},
                                                                           {"cm", mm_per_inch / 10},
                                                                           {"in", 1},
                                                                           {"pt", Points::per_inch},
                                                                           {"pc", 6},
                                                                           {"px", 0},
                                                                           {"", 0}}};
    for (const auto& [suffix, count] : per_inch)
        if (text.ends_with(suffix))
            if (const auto value = parse_number(trimmed(text.substr(0, text.size() - suffix.size()))); value > 0)
                return Length{count == 0 ? *value : *value / count * dpi, count != 0};
    throw Error("damaged"_code,
                "The SVG file's {} is {}, which is no true size. Give it in mm, such as 100mm or 12.5mm.", name,
                in_quotes(text));
}

std::optional<Point> view_box_size(xmlNode* root) {
    const std::string given = attribute(root, "viewBox");
    std::string text = given;
    std::ranges::replace_if(
        text, [](char c) { return c == ',' || c == '\t' || c == '\n' || c == '\r'; }, ' ');
    std::vector<std::string> words = split(text, ' ');
    std::erase(words, "");
    if (words.empty())
        return std::nullopt;
    if (words.size() != 4 || !parse_number(words[0]) || !parse_number(words[1]) || !(parse_number(words[2]) > 0) ||
        !(parse_number(words[3]) > 0))
        throw Error("damaged"_code,
                    "The SVG file's viewBox is {}. It must be four numbers, with a point for decimals.",
                    in_quotes(given));
    return Point{*parse_number(words[2]), *parse_number(words[3])};
}

} // namespace

SvgSource prepare_svg(std::string_view bytes, const Reading& reading) {
    const Document document = parse(bytes, reading.report);
    xmlNode* root = xmlDocGetRootElement(document.get());
    if (root == nullptr || view(root->name) != "svg")
        throw Error("unknown-format"_code,
                    "The file is XML or HTML, but not SVG. Export the drawing as SVG or PDF.");
    Inspector inspector(reading.report);
    inspector.inspect(root, 0, "");
    inspector.check_fonts();

    const auto [assumed, reason] = producer_dpi(document.get(), root);
    SvgSource source{{}, reading.settings.read.svg_dpi.value_or(assumed), {}};
    const auto width = length_of(root, "width", source.dpi);
    const auto height = length_of(root, "height", source.dpi);
    const auto box = view_box_size(root);
    if (width && height)
        source.size = Point{width->px, height->px};
    else if (box)
        source.size = *box * (width ? width->px / box->x : height ? height->px / box->y : 1);
    if (source.size) {
        xmlSetProp(root, xml("width"), xml(decimal(source.size->x, 8).c_str()));
        xmlSetProp(root, xml("height"), xml(decimal(source.size->y, 8).c_str()));
    }
    const bool physical = box && (width || height) && (!width || width->physical) && (!height || height->physical);
    if (!physical && !reading.settings.read.svg_dpi)
        reading.report.note(
            "px-size"_code,
            "The SVG file measures in px. {} px to the inch is assumed, as {}; set SvgDPI to change that.", assumed,
            reason);

    // The root alone: the document type could name other files.
    const Document bare(xmlNewDoc(xml("1.0")));
    xmlDocSetRootElement(bare.get(), xmlDocCopyNode(root, bare.get(), 1));
    xmlChar* text = nullptr;
    int size = 0;
    xmlDocDumpMemoryEnc(bare.get(), &text, &size, "UTF-8");
    source.xml = take(text);
    return source;
}

} // namespace burin
