#include "rasterizer/readers/svg/xml.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/scene/limits.h"

#include <libxml/parser.h>

namespace burin::svg {
namespace {

constexpr const char* xlink = "http://www.w3.org/1999/xlink";

std::string take(xmlChar* owned) {
    std::string text(view(owned));
    xmlFree(owned);
    return text;
}

void gather(xmlNode* element, size_t depth, std::vector<xmlNode*>& all) {
    if (depth > limits::svg_nesting)
        throw Error("over-limit"_code,
                    "The SVG file nests elements deeper than the limit of {}. Ungroup it and export it again.",
                    limits::svg_nesting);
    all.push_back(element);
    for (xmlNode* child = xmlFirstElementChild(element); child != nullptr; child = xmlNextElementSibling(child))
        gather(child, depth + 1, all);
}

} // namespace

XmlDocument parse_xml(std::string_view bytes, Report& report) {
    xmlSetExternalEntityLoader([](const char*, const char*, xmlParserCtxt*) -> xmlParserInput* { return nullptr; });
    std::string without_zeros(bytes);
    std::erase(without_zeros, '\0');
    // Embedded photographs need the size checks lifted, but the same checks are what stops an entity bomb.
    const int options = XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                        (contains(without_zeros, "<!ENTITY") ? XML_PARSE_NOENT : XML_PARSE_HUGE);
    if (without_zeros.size() == bytes.size())
        bytes = trimmed(bytes);
    const auto read = [&](const char* encoding) {
        return XmlDocument(xmlReadMemory(bytes.data(), static_cast<int>(bytes.size()), nullptr, encoding,
                                         options | (encoding != nullptr ? XML_PARSE_IGNORE_ENC : 0)));
    };
    xmlResetLastError();
    if (XmlDocument document = read(nullptr))
        return document;
    const xmlError* error = xmlGetLastError();
    const int line = error != nullptr ? error->line : 0;
    const std::string cause = error != nullptr && error->message != nullptr ? split(error->message, '\n')[0] : "";
    // An editor that saves in another encoding leaves the old declaration in place.
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        const char* encoding = bytes[0] == '\xFF' ? "UTF-16LE" : "UTF-16BE";
        bytes.remove_prefix(2);
        if (XmlDocument document = read(encoding))
            return document;
    } else if (XmlDocument document = read("UTF-8")) {
        return document;
    } else if ((document = read("ISO-8859-1"))) {
        report.warn("encoding"_code,
                    "The SVG file is not in the encoding that it claims, and is read as Latin-1. Check its text.");
        return document;
    }
    if (const std::string start = lower_case(bytes.substr(0, 100));
        start.starts_with("<html") || start.starts_with("<!doctype html"))
        throw Error("unknown-format"_code,
                    "The file is a web page, not a drawing. Download or export the SVG file itself.");
    throw Error("damaged"_code,
                "The SVG file is damaged, truncated or past a limit: {} at line {}. Export or copy it again.",
                in_quotes(cause), line);
}

std::string_view svg_name(const xmlNode* element) {
    if (element->type != XML_ELEMENT_NODE)
        return "";
    return element->ns == nullptr || view(element->ns->href) == "http://www.w3.org/2000/svg" ? view(element->name)
                                                                                             : "";
}

std::string attribute(const xmlNode* element, const char* name) {
    return take(xmlGetNoNsProp(element, xml(name)));
}

std::string inkscape_attribute(const xmlNode* element, const char* name) {
    return take(xmlGetNsProp(element, xml(name), xml("http://www.inkscape.org/namespaces/inkscape")));
}

void set_attribute(xmlNode* element, const char* name, const std::string& value) {
    xmlSetNsProp(element, nullptr, xml(name), xml(value.c_str()));
}

std::string link_of(const xmlNode* element) {
    const std::string plain = attribute(element, "href");
    return std::string(trimmed(plain.empty() ? take(xmlGetNsProp(element, xml("href"), xml(xlink))) : plain));
}

void set_link(xmlNode* element, const std::string& link) {
    xmlRemoveProp(xmlHasNsProp(element, xml("href"), xml(xlink)));
    set_attribute(element, "href", link);
}

std::string language_of(const xmlNode* element) {
    return take(xmlNodeGetLang(element));
}

std::string text_of(const xmlNode* node) {
    return take(xmlNodeGetContent(node));
}

std::vector<xmlNode*> children_of(xmlNode* element) {
    std::vector<xmlNode*> children;
    for (xmlNode* child = xmlFirstElementChild(element); child != nullptr; child = xmlNextElementSibling(child))
        children.push_back(child);
    return children;
}

std::vector<xmlNode*> elements_of(xmlNode* element) {
    std::vector<xmlNode*> all;
    gather(element, 0, all);
    return all;
}

} // namespace burin::svg
