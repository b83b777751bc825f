#include "rasterizer/readers/dxf/records.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

#include <bit>

namespace burin::dxf {
namespace {

constexpr std::string_view binary_mark("AutoCAD Binary DXF\r\n\x1A\0", 22);
constexpr int comment_code = 999;
constexpr int variable_code = 9;
constexpr int embedded_object_code = 101;
constexpr int first_application_code = 1000;

enum class Kind { Text, Real, Byte, Short, Long, Huge, Chunk };

/// From "Group Code Value Types" in Autodesk's DXF Reference.
Kind kind_of(int code) {
    struct Span {
        int first, last;
        Kind kind;
    };
    constexpr auto spans = std::to_array<Span>({{10, 59, Kind::Real},
                                                {60, 79, Kind::Short},
                                                {90, 99, Kind::Long},
                                                {110, 149, Kind::Real},
                                                {160, 169, Kind::Huge},
                                                {170, 179, Kind::Short},
                                                {210, 239, Kind::Real},
                                                {270, 289, Kind::Short},
                                                {290, 299, Kind::Byte},
                                                {310, 319, Kind::Chunk},
                                                {370, 389, Kind::Short},
                                                {400, 409, Kind::Short},
                                                {420, 429, Kind::Long},
                                                {440, 459, Kind::Long},
                                                {460, 469, Kind::Real},
                                                {1004, 1004, Kind::Chunk},
                                                {1010, 1059, Kind::Real},
                                                {1060, 1070, Kind::Short},
                                                {1071, 1071, Kind::Long}});
    for (const Span& span : spans)
        if (code <= span.last)
            return code >= span.first ? span.kind : Kind::Text;
    return Kind::Text;
}

[[noreturn]] void fail_truncated() {
    throw Error("damaged"_code, "The DXF file is truncated: it stops before its end. Export or copy it again.");
}

class TextTags {
public:
    explicit TextTags(std::string_view bytes) : rest_(bytes) {
        constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
        if (rest_.starts_with(byte_order_mark))
            rest_.remove_prefix(byte_order_mark.size());
    }

    std::optional<Tag> next() {
        // A value may be empty, but a code never is, so a blank line in its place is only padding.
        std::string_view code;
        while (code.empty() && !rest_.empty())
            code = trimmed(line());
        if (rest_.empty())
            return std::nullopt;
        const auto number = parse_integer(code);
        if (!number || std::abs(*number) > std::numeric_limits<int16_t>::max())
            fail_damaged(fmt::format("line {} is {}, where a group code belongs", lines_, in_quotes(code)));
        Tag tag{static_cast<int>(*number), line()};
        if (const Kind kind = kind_of(tag.code); kind != Kind::Text && kind != Kind::Chunk)
            tag.value = number_in(trimmed(tag.text));
        return tag;
    }

private:
    /// Some programs write numbers by the rules of their user's language. DXF has no lists, so a comma is plain.
    static double number_in(std::string_view text) {
        if (const auto number = parse_number(text))
            return *number;
        std::string with_point(text);
        std::ranges::replace(with_point, ',', '.');
        return parse_number(with_point).value_or(std::numeric_limits<double>::quiet_NaN());
    }

    std::string_view line() {
        const size_t end =
            std::ranges::find_if(rest_, [](char c) { return c == '\r' || c == '\n'; }) - rest_.begin();
        const std::string_view text = rest_.substr(0, end);
        rest_.remove_prefix(end);
        // Writing CR LF in text mode on Windows doubles the CR.
        rest_.remove_prefix(rest_.starts_with("\r\r\n") ? 3
                            : rest_.starts_with("\r\n") ? 2
                            : rest_.empty()             ? 0
                                                        : 1);
        ++lines_;
        return text;
    }

    std::string_view rest_;
    size_t lines_ = 0;
};

class BinaryTags {
public:
    /// Up to R12 a code has one byte. The first code is 0, and a word follows it.
    explicit BinaryTags(std::string_view bytes)
        : rest_(bytes.substr(binary_mark.size())), wide_codes_(rest_.size() > 1 && rest_[1] == '\0') {}

    std::optional<Tag> next() {
        if (rest_.empty())
            return std::nullopt;
        constexpr int escape = 255;
        Tag tag{static_cast<int>(little_endian(wide_codes_ ? 2 : 1))};
        if (!wide_codes_ && tag.code == escape)
            tag.code = static_cast<int>(little_endian(2));
        switch (kind_of(tag.code)) {
        case Kind::Real: tag.value = std::bit_cast<double>(little_endian(8)); break;
        case Kind::Byte: tag.value = static_cast<double>(little_endian(1)); break;
        case Kind::Short: tag.value = static_cast<int16_t>(little_endian(2)); break;
        case Kind::Long: tag.value = static_cast<int32_t>(little_endian(4)); break;
        case Kind::Huge: tag.value = static_cast<double>(little_endian(8)); break;
        case Kind::Chunk: take(static_cast<size_t>(little_endian(1))); break;
        case Kind::Text: tag.text = take(rest_.find('\0')); take(1);
        }
        return tag;
    }

private:
    std::string_view take(size_t count) {
        if (count > rest_.size())
            fail_truncated();
        return std::exchange(rest_, rest_.substr(count)).substr(0, count);
    }

    uint64_t little_endian(size_t count) {
        const std::string_view bytes = take(count);
        uint64_t value = 0;
        for (size_t i = count; i-- > 0;)
            value = value << 8U | static_cast<unsigned char>(bytes[i]);
        return value;
    }

    std::string_view rest_;
    bool wide_codes_;
};

std::vector<Record>* section_named(std::string_view name, Sections& sections) {
    return name == "HEADER"     ? &sections.header
           : name == "TABLES"   ? &sections.tables
           : name == "BLOCKS"   ? &sections.blocks
           : name == "ENTITIES" ? &sections.entities
                                : nullptr;
}

/// Reads up to the end of a section. Without `records`, it is only passed over.
template <typename Tags>
void read_section(Tags& tags, std::vector<Record>* records, bool of_variables, Budget& budget) {
    bool within_record = false;
    while (const auto tag = tags.next()) {
        const bool begins = tag->code == 0 || (of_variables && tag->code == variable_code);
        if (begins && trimmed(tag->text) == "ENDSEC")
            return;
        if (records == nullptr)
            continue;
        if (begins) {
            // A vertex is a point of its polyline, and is counted when that is drawn.
            const std::string_view type = trimmed(tag->text);
            constexpr double share_of_a_vertex = 0.2;
            budget.add_objects(type == "VERTEX" ? share_of_a_vertex : 1);
            records->push_back({type, {}});
            within_record = true;
        } else if (tag->code == embedded_object_code) {
            within_record = false; // What follows uses the same codes for other things.
        } else if (within_record && tag->code != comment_code && tag->code < first_application_code) {
            records->back().tags.push_back(*tag);
        }
    }
    fail_truncated();
}

template <typename Tags>
Sections read_all(Tags tags, Budget& budget) {
    Sections sections;
    bool has_entities = false;
    while (const auto tag = tags.next()) {
        if (tag->code == 0 && trimmed(tag->text) == "EOF")
            return sections;
        if (tag->code == 0 && trimmed(tag->text) == "SECTION") {
            const std::string_view name = trimmed(tags.next().value_or(Tag()).text);
            read_section(tags, section_named(name, sections), name == "HEADER", budget);
            has_entities = has_entities || name == "ENTITIES";
        } else if (tag->code == 0 && trimmed(tag->text) != "ENDSEC") {
            if (!tags.next())
                fail_truncated();
            fail_damaged(in_quotes(tag->text) + " stands outside every section");
        }
    }
    // Small scripts often leave the end mark out.
    if (!has_entities)
        fail_truncated();
    return sections;
}

} // namespace

void fail_damaged(std::string_view cause) {
    throw Error("damaged"_code, "The DXF file is damaged: {}. Export it again.", cause);
}

double Tag::number() const {
    if (!std::isfinite(value))
        fail_damaged(fmt::format("group {} is {}, which is not a number", code, in_quotes(trimmed(text))));
    return value;
}

int Tag::integer() const {
    return static_cast<int>(
        std::clamp<double>(number(), std::numeric_limits<int>::min() + 1, std::numeric_limits<int>::max()));
}

const Tag* Record::find(int code) const {
    const auto found = std::ranges::find(tags, code, &Tag::code);
    return found != tags.end() ? &*found : nullptr;
}

double Record::number(int code, double otherwise) const {
    const Tag* tag = find(code);
    return tag != nullptr ? tag->number() : otherwise;
}

int Record::integer(int code, int otherwise) const {
    const Tag* tag = find(code);
    return tag != nullptr ? tag->integer() : otherwise;
}

std::string_view Record::text(int code) const {
    const Tag* tag = find(code);
    return tag != nullptr ? tag->text : "";
}

bool looks_like_dxf(std::string_view bytes) {
    if (bytes.starts_with(binary_mark))
        return true;
    constexpr size_t longest_comments = 65536;
    try {
        TextTags tags(bytes.substr(0, longest_comments));
        std::optional<Tag> tag = tags.next();
        while (tag && tag->code == comment_code)
            tag = tags.next();
        return tag && tag->code == 0 && trimmed(tag->text) == "SECTION";
    } catch (const Error&) {
        return false;
    }
}

Sections read_sections(std::string_view bytes, Budget& budget) {
    return bytes.starts_with(binary_mark) ? read_all(BinaryTags(bytes), budget) : read_all(TextTags(bytes), budget);
}

} // namespace burin::dxf
