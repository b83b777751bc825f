#include "common/messages/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace burin {
namespace {

template <typename Number>
std::optional<Number> parse_whole_text(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-"))
        text.remove_prefix(1);
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
        return std::nullopt;
    return value;
}

/// The bytes in the printable character at the start of `text`; 0 if it is a control or not UTF-8.
size_t printable_length(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80)
        return lead >= 0x20 && lead != 0x7F ? 1 : 0;
    const size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < size)
        return 0;
    unsigned code = lead & (0x7FU >> size);
    for (size_t i = 1; i < size; ++i) {
        const auto next = static_cast<unsigned char>(text[i]);
        if ((next & 0xC0U) != 0x80)
            return 0;
        code = code << 6U | (next & 0x3FU);
    }
    const unsigned least = size == 4 ? 0x10000 : size == 3 ? 0x800 : 0xA0;
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= least && code <= 0x10FFFF && !surrogate ? size : 0;
}

} // namespace

std::string lower_case(std::string_view text) {
    std::string result(text);
    for (char& c : result)
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    return result;
}

bool same_ignoring_case(std::string_view a, std::string_view b) {
    return a.size() == b.size() && lower_case(a) == lower_case(b);
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const size_t first = text.find_first_not_of(blanks);
    return first == text.npos ? std::string_view() : text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> pieces;
    for (size_t start = 0; start <= text.size();) {
        const size_t end = std::min(text.find(separator, start), text.size());
        pieces.emplace_back(trimmed(text.substr(start, end - start)));
        start = end + 1;
    }
    return pieces;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
    return fmt::to_string(fmt::join(parts, separator));
}

std::string listed(std::vector<std::string> parts, size_t most) {
    if (parts.size() > most + 1) {
        const size_t others = parts.size() - most;
        parts.resize(most);
        parts.push_back(fmt::format("{} more", others));
    }
    if (parts.size() < 2)
        return joined(parts, "");
    const std::string last = parts.back();
    parts.pop_back();
    return joined(parts, ", ") + " and " + last;
}

std::optional<double> parse_number(std::string_view text) {
    const auto value = parse_whole_text<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<int64_t> parse_integer(std::string_view text) {
    return parse_whole_text<int64_t>(text);
}

std::string decimal(double value, int places) {
    std::string text = fmt::format("{:.{}f}", value, places);
    if (contains(text, ".")) {
        text.erase(text.find_last_not_of('0') + 1);
        if (text.back() == '.')
            text.pop_back();
    }
    return text == "-0" ? "0" : text;
}

std::string counted(size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string spoken_length(double mm) {
    return mm < 10000 ? decimal(mm, 0) + " mm" : decimal(mm / 1000, 1) + " m";
}

std::string spoken_place(double x, double y, int places) {
    return fmt::format("{}, {} mm", decimal(x, places), decimal(y, places));
}

std::string spoken_size(double width, double height) {
    const int places = std::max(width, height) < 1 ? 3 : 1;
    return fmt::format("{} x {} mm", decimal(width, places), decimal(height, places));
}

std::string spoken_duration(double seconds) {
    const int64_t whole = std::llround(std::ceil(seconds));
    if (whole < 60)
        return fmt::format("{} s", whole);
    if (whole < 3600)
        return fmt::format("{} min {} s", whole / 60, whole % 60);
    return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

std::string spoken_time(std::time_t time) {
    // Clang 22 cannot compile fmt 10's own formatter for times.
    std::tm local{};
    localtime_r(&time, &local);
    return fmt::format("{}-{:02}-{:02} {:02}:{:02}", local.tm_year + 1900, local.tm_mon + 1, local.tm_mday,
                       local.tm_hour, local.tm_min);
}

std::string printable(std::string_view text, size_t most_bytes) {
    std::string result;
    while (!text.empty()) {
        if (result.size() >= most_bytes)
            return result + "...";
        const size_t size = printable_length(text);
        result += size == 0 ? std::string_view("?") : text.substr(0, size);
        text.remove_prefix(std::max<size_t>(size, 1));
    }
    return result;
}

std::string in_quotes(std::string_view text) {
    constexpr size_t most_bytes = 120;
    return '"' + printable(text, most_bytes) + '"';
}

std::string short_hash(std::string_view name) {
    // FNV-1a.
    uint64_t hash = 0xCBF29CE484222325;
    for (const char c : name)
        hash = (hash ^ static_cast<uint8_t>(c)) * 0x100000001B3;
    return fmt::format("{:016x}", hash);
}

size_t edit_distance(std::string_view a, std::string_view b) {
    const std::string from = lower_case(a);
    const std::string to = lower_case(b);
    std::vector<size_t> costs(to.size() + 1);
    std::iota(costs.begin(), costs.end(), 0);
    for (const char letter : from) {
        size_t diagonal = costs[0]++;
        for (size_t j = 1; j <= to.size(); ++j) {
            const size_t replace = diagonal + (letter == to[j - 1] ? 0 : 1);
            diagonal = costs[j];
            costs[j] = std::min({replace, costs[j] + 1, costs[j - 1] + 1});
        }
    }
    return costs.back();
}

std::optional<std::string> unescaped(std::string_view text) {
    std::string plain;
    for (size_t i = 0; i < text.size(); ++i) {
        unsigned code = static_cast<unsigned char>(text[i]);
        if (text[i] == '%') {
            const std::string_view digits = text.substr(i + 1, 2);
            if (std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr - digits.data() != 2)
                return std::nullopt;
            i += 2;
        }
        if (code == 0)
            return std::nullopt;
        plain += static_cast<char>(code);
    }
    return plain;
}

std::string nearest_name(std::string_view word, const std::vector<std::string>& names) {
    return *std::ranges::min_element(names, {}, [&](const std::string& name) { return edit_distance(word, name); });
}

std::string suggestion(std::string_view word, const std::vector<std::string>& names) {
    if (names.empty())
        return {};
    std::string name = nearest_name(word, names);
    if (edit_distance(word, name) > std::clamp<size_t>(word.size() / 2, 1, 2) + word.size() / 12) {
        const auto holds_it = [&](const std::string& each) { return contains(lower_case(each), lower_case(word)); };
        if (word.size() < 3 || std::ranges::count_if(names, holds_it) != 1)
            return {};
        name = *std::ranges::find_if(names, holds_it);
    }
    return " Did you mean " + printable(name) + "?";
}

} // namespace burin
