#include "rasterizer/readers/dxf/tables.h"

#include "common/messages/text.h"
#include "common/system/encodings.h"

#include <charconv>

namespace burin::dxf {
namespace {

std::string key_of(std::string_view name) {
    return lower_case(trimmed(name));
}

/// AutoCAD's palette: seven pure colours, then 24 hues in five shades, each full and pale, and greys.
Rgb indexed_colour(int index) {
    constexpr std::array<Rgb, 10> first{{{0, 0, 0},
                                         {255, 0, 0},
                                         {255, 255, 0},
                                         {0, 255, 0},
                                         {0, 255, 255},
                                         {0, 0, 255},
                                         {255, 0, 255},
                                         {0, 0, 0},
                                         {128, 128, 128},
                                         {192, 192, 192}}};
    constexpr std::array greys{51, 91, 132, 173, 214, 255};
    constexpr std::array shades{255, 165, 127, 76, 38};
    if (index < 10 || index > 255)
        return first.at(index < 10 ? index : 0);
    if (index >= 250)
        return {greys.at(index - 250), greys.at(index - 250), greys.at(index - 250)};
    const int high = shades.at(index % 10 / 2);
    const int low = index % 2 == 0 ? 0 : high / 2;
    const int hue = index / 10 - 1;
    const auto channel = [&](int centre) {
        const int apart = std::min((hue - centre + 24) % 24, (centre - hue + 24) % 24);
        return low + (high - low) * std::clamp(8 - apart, 0, 4) / 4;
    };
    return {channel(0), channel(8), channel(16)};
}

} // namespace

Rgb colour_of(const Record& record) {
    constexpr int plain = 7;
    constexpr int palest_ink = 240;
    const auto bits = static_cast<unsigned>(record.integer(420));
    const Rgb colour = record.find(420) != nullptr
                           ? Rgb{static_cast<int>(bits >> 16U & 255U), static_cast<int>(bits >> 8U & 255U),
                                 static_cast<int>(bits & 255U)}
                           : indexed_colour(std::abs(record.integer(62, plain)));
    return std::min({colour.r, colour.g, colour.b}) > palest_ink ? Rgb() : colour;
}

Tables::Tables(const Sections& sections) : header_(sections.header) {
    const std::string page = key_of(variable("$DWGCODEPAGE").text(3));
    code_page_ = page.starts_with("ansi_") ? "CP" + page.substr(5)
                 : page.starts_with("dos") ? "CP" + page.substr(3)
                                           : "CP1252";
    for (const Record& entry : sections.tables) {
        const std::string key = key_of(entry.text(2));
        if (entry.type == "LAYER")
            layers_[key] = {decoded(trimmed(entry.text(2))), colour_of(entry), key_of(entry.text(6)),
                            entry.integer(62) < 0 || entry.integer(290, 1) == 0 || key == "defpoints",
                            entry.integer(70) % 2 != 0};
        else if (entry.type == "LTYPE")
            line_types_[key] = &entry;
        else if (entry.type == "STYLE")
            styles_[key] = &entry;
    }
    const std::vector<Record>& all = sections.blocks;
    for (auto head = all.begin(); head != all.end(); ++head) {
        if (head->type == "BLOCK") {
            const auto end = std::find_if(head + 1, all.end(),
                                          [](const Record& r) { return r.type == "ENDBLK" || r.type == "BLOCK"; });
            blocks_[key_of(head->text(2))] = {&*head, {head + 1, end}};
        }
    }
}

const Record& Tables::variable(std::string_view name) const {
    static const Record absent;
    const auto found = std::ranges::find(header_, name, &Record::type);
    return found != header_.end() ? *found : absent;
}

const Layer& Tables::layer(std::string_view name) {
    name = trimmed(name).empty() ? "0" : trimmed(name);
    const auto [entry, is_new] = layers_.try_emplace(key_of(name));
    if (is_new)
        entry->second = {.name = decoded(name), .off = entry->first == "defpoints"};
    return entry->second;
}

const Block* Tables::block(std::string_view name) const {
    const auto found = blocks_.find(key_of(name));
    return found != blocks_.end() ? &found->second : nullptr;
}

std::vector<double> Tables::dashes(std::string_view line_type) const {
    const auto found = line_types_.find(key_of(line_type));
    if (found == line_types_.end())
        return {};
    // The file has dashes as positive lengths and gaps as negative ones, in any order.
    std::vector<double> lengths{0};
    for (const Tag& tag : found->second->tags) {
        if (tag.code != 49)
            continue;
        if ((tag.number() < 0) != (lengths.size() % 2 == 0))
            lengths.push_back(0);
        lengths.back() += std::abs(tag.number());
    }
    if (lengths.size() == 1)
        return {};
    lengths.resize((lengths.size() + 1) / 2 * 2);
    return lengths;
}

std::string Tables::font(std::string_view style) const {
    const auto found = styles_.find(trimmed(style).empty() ? "standard" : key_of(style));
    const std::string file = found != styles_.end() ? decoded(trimmed(found->second->text(3))) : "";
    return file.empty() ? "txt" : file.substr(0, file.rfind('.'));
}

std::string Tables::decoded(std::string_view text) const {
    // UTF-8 is the rule from 2007 on, and many programs write it whatever the version.
    std::string utf8 = !characters_of(text).empty()
                           ? std::string(text)
                           : in_utf8(text, code_page_).value_or(in_utf8(text, "ISO-8859-1").value_or(""));
    constexpr std::string_view escape = "\\U+";
    constexpr size_t digits = 4;
    std::string plain;
    for (size_t at = 0; at < utf8.size();) {
        unsigned character = 0;
        const char* first = utf8.data() + std::min(utf8.size(), at + escape.size());
        if (utf8.compare(at, escape.size(), escape) == 0 && at + escape.size() + digits <= utf8.size() &&
            std::from_chars(first, first + digits, character, 16).ptr == first + digits) {
            plain += utf8_of(character);
            at += escape.size() + digits;
        } else {
            plain += utf8[at++];
        }
    }
    return plain;
}

} // namespace burin::dxf
