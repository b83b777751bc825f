#pragma once

#include "common/messages/report.h"
#include "common/system/handle.h"

#include <libxml/tree.h>

// The little of libxml2 that reading an SVG file needs.
namespace burin::svg {

using XmlDocument = Handle<xmlDoc, xmlFreeDoc>;

/// Expands the file's own entities, and follows no link.
XmlDocument parse_xml(std::string_view bytes, Report& report);

inline const xmlChar* xml(const char* text) {
    return reinterpret_cast<const xmlChar*>(text);
}
inline std::string_view view(const xmlChar* text) {
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

/// The element's name; empty for one of another vocabulary than SVG, which is never drawn.
std::string_view svg_name(const xmlNode* element);
/// One without a prefix.
std::string attribute(const xmlNode* element, const char* name);
std::string inkscape_attribute(const xmlNode* element, const char* name);
void set_attribute(xmlNode* element, const char* name, const std::string& value);
/// Its href, with or without xlink.
std::string link_of(const xmlNode* element);
void set_link(xmlNode* element, const std::string& link);
/// The xml:lang that holds for it.
std::string language_of(const xmlNode* element);
std::string text_of(const xmlNode* node);

std::vector<xmlNode*> children_of(xmlNode* element);
/// The element and all within it, in the order of the file. Refuses nesting past the limit.
std::vector<xmlNode*> elements_of(xmlNode* element);

} // namespace burin::svg
