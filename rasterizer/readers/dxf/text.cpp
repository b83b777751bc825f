#include "rasterizer/readers/dxf/text.h"

#include "common/messages/text.h"
#include "common/system/encodings.h"

namespace burin::dxf {
namespace {

/// Of the height of capitals, as AutoCAD has them.
constexpr double line_pitch = 5.0 / 3;
constexpr double descent = 1.0 / 3;

/// %%d and its kin, and ^J and its kin.
std::string without_symbols(std::string_view text) {
    std::string plain;
    for (size_t i = 0; i < text.size(); ++i) {
        if (text.substr(i).starts_with("%%") && i + 2 < text.size()) {
            const std::string code = lower_case(text.substr(i + 2, 1));
            if (contains("cdp%uok", code)) {
                plain += code == "c" ? "Ø" : code == "d" ? "°" : code == "p" ? "±" : code == "%" ? "%" : "";
                i += 2;
                continue;
            }
        }
        if (text[i] == '^' && i + 1 < text.size() && contains(" IJM", text.substr(i + 1, 1))) {
            ++i;
            plain += text[i] == ' ' ? "^" : text[i] == 'I' ? " " : text[i] == 'J' ? "\n" : "";
        } else {
            plain += text[i];
        }
    }
    return plain;
}

std::string without_formatting(std::string_view text) {
    std::string plain;
    for (size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\\' || i + 1 == text.size()) {
            plain += text[i] == '{' || text[i] == '}' ? "" : text.substr(i, 1);
            continue;
        }
        const std::string_view code = text.substr(++i, 1);
        if (contains("ACcFfHQSTWp", code)) {
            const size_t end = std::min(text.find(';', i), text.size());
            // A stacked fraction is set on one line.
            for (const char c : code == "S" ? text.substr(i + 1, end - i - 1) : "")
                plain += c == '^' || c == '#' ? '/' : c;
            i = end;
        } else if (!contains("LlOoKk", code)) {
            plain += code == "P" || code == "N" ? "\n" : code == "~" ? " " : code;
        }
    }
    return plain;
}

/// Breaks at newlines, and between words where a line would be wider than `width`, if that is not 0.
std::vector<std::u32string> lines_of(std::u32string_view text, double width, Typeface& face) {
    std::vector<std::u32string> lines(1);
    double used = 0;
    while (!text.empty()) {
        const std::u32string_view word = text.substr(0, text[0] == '\n' ? 1 : text.find_first_of(U" \n", 1));
        text.remove_prefix(word.size());
        const bool full = width > 0 && word[0] == ' ' && used > 0 && used + face.width_of(word) > width;
        if (word[0] == '\n' || full) {
            lines.emplace_back(word.substr(1));
            used = face.width_of(lines.back());
        } else {
            lines.back() += word;
            used += face.width_of(word);
        }
    }
    return lines;
}

/// Where a block of text goes.
struct Layout {
    Affine to_page;    ///< From a space in which capitals are 1 high.
    double across = 0; ///< The share of each line that lies left of the origin.
    double first_baseline = 0;
    double pitch = line_pitch;
};

Layout single_line_layout(const Record& entity, const Space& space, double width) {
    enum { left, centre, right, aligned, middle, fitted };
    const int across = entity.integer(72);
    const int down = across == middle ? 2 : std::clamp(entity.integer(entity.type == "TEXT" ? 73 : 74), 0, 3);
    const bool has_second = entity.find(11) != nullptr;
    const Point span = entity.point(11) - entity.point(10);
    const bool stretched = (across == aligned || across == fitted) && has_second && norm(span) > 0 && width > 0;
    Point size{entity.number(40, 1) * entity.number(41, 1), entity.number(40, 1)};
    if (stretched)
        size = {norm(span) / width, across == fitted ? size.y : norm(span) / width / entity.number(41, 1)};
    const auto flips = static_cast<unsigned>(entity.integer(71));
    const Point slant = heading(std::clamp(std::remainder(entity.number(51), 360), -85.0, 85.0));
    const Affine to_page =
        Affine::scale(size.x, size.y)
            .then({1, 0, slant.y / slant.x, 1, 0, 0})
            .then(Affine::scale((flips & 2U) != 0 ? -1 : 1, (flips & 4U) != 0 ? -1 : 1))
            .then(Affine::turn(stretched ? unit(span) : heading(entity.number(50))))
            .then(Affine::shift(entity.point(!stretched && has_second && (across != left || down != 0) ? 11 : 10)))
            .then(space.plane_of(entity, entity.number(30)).flat());
    constexpr std::array baselines{0.0, descent, -0.5, -1.0};
    return {to_page,
            across == centre || across == middle ? 0.5
            : across == right                    ? 1
                                                 : 0,
            stretched ? 0 : baselines.at(down)};
}

Layout paragraph_layout(const Record& entity, const Space& space, size_t lines) {
    Vector along = vector_of(entity, 11);
    if (!(norm(along) > 0)) {
        const Point way = heading(entity.number(50));
        along = Space().plane_of(entity, 0).direction({way.x, way.y, 0});
    }
    along = along * (entity.number(40, 1) / norm(along));
    const Space own{along, cross(normal_of(entity), along), {}, vector_of(entity, 10)};
    const int anchor = std::clamp(entity.integer(71, 1), 1, 9) - 1;
    const int row = anchor / 3;
    const double pitch = line_pitch * entity.number(44, 1);
    const double height = 1 + pitch * static_cast<double>(lines - 1);
    return {space.holding(own).flat(), anchor % 3 * 0.5, height * row * 0.5 - 1, pitch};
}

} // namespace

std::string words_of(const Record& entity, const Tables& tables) {
    std::string text;
    for (const Tag& tag : entity.tags)
        if (tag.code == 3 && entity.type == "MTEXT")
            text += tag.text;
    text = tables.decoded(text.append(entity.text(1)));
    return without_symbols(entity.type == "MTEXT" ? without_formatting(text) : text);
}

std::vector<Paths> typeset(const Record& entity, const std::string& words, const Space& space, Typeface& face,
                           Budget& budget) {
    const bool paragraph = entity.type == "MTEXT";
    // The stand-in for a CAD font is often wider, and must not break lines that were whole.
    constexpr double leeway = 1.25;
    const std::vector<std::u32string> lines =
        lines_of(characters_of(words), paragraph ? leeway * entity.number(41) / entity.number(40, 1) : 0, face);
    const Layout layout = paragraph ? paragraph_layout(entity, space, lines.size())
                                    : single_line_layout(entity, space, face.width_of(lines[0]));
    std::vector<Paths> letters;
    double baseline = layout.first_baseline;
    for (const std::u32string& line : lines) {
        Point at{-layout.across * face.width_of(line), baseline};
        for (const char32_t character : line) {
            const Typeface::Letter& letter = face.letter(character);
            Paths outline;
            for (const Path& ring : letter.outline) {
                budget.add_points(static_cast<double>(ring.size()));
                outline.push_back(transformed(ring, Affine::shift(at).then(layout.to_page)));
            }
            if (!outline.empty())
                letters.push_back(std::move(outline));
            at.x += letter.advance;
        }
        baseline -= layout.pitch;
    }
    return letters;
}

} // namespace burin::dxf
