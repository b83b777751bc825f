#include "filters/lasersaur/wire.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin::lasersaur {
namespace {

bool take(std::string_view& text, char letter) {
    const bool found = text.starts_with(letter);
    text.remove_prefix(found ? 1 : 0);
    return found;
}

std::optional<double> take_number(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("-.0123456789"));
    text.remove_prefix(digits.size());
    return parse_number(digits);
}

bool starts_with_switch(std::string_view text) {
    return text.size() > 1 && text[0] == 'L' && text[1] >= '1' && text[1] <= '4';
}

} // namespace

char checksum(std::string_view line) {
    unsigned sum = 0;
    for (const char c : line)
        sum += static_cast<unsigned char>(c);
    return static_cast<char>(sum % 128 / 2 + 128);
}

std::string framed(std::string_view line) {
    constexpr size_t longest_text = 76;
    std::string text(trimmed(line));
    std::erase(text, ' ');
    if (text.empty() || text.size() > longest_text ||
        std::ranges::any_of(text, [](char c) { return c <= '!' || c >= '~'; }))
        throw Error("bad-bytes"_code, "The Lasersaur cannot take the line {}: it must be 1 to {} plain characters.",
                    in_quotes(line), longest_text);
    const std::string copy = checksum(text) + text + "\n";
    return "^" + copy + "*" + copy;
}

Reply parse_reply(std::string_view line) {
    using Kind = Reply::Kind;
    // Greetings and echoes are full of flag letters, so they are told apart first.
    if (contains(line, "*"))
        return {Kind::BadLine};
    if (contains(line, "#"))
        return {Kind::Greeting};
    if (contains(line, "^"))
        return {Kind::BadSpare};
    line = trimmed(line);
    Reply reply;
    reply.stopped = take(line, '!');
    if (!line.empty() && !starts_with_switch(line) &&
        contains(reply.stopped ? "PLRBITO" : "NEUW", line.substr(0, 1))) {
        reply.code = line[0];
        line.remove_prefix(1);
    }
    reply.door_open = take(line, 'D');
    reply.chiller_off = take(line, 'C');
    reply.power_off = take(line, 'P');
    for (; starts_with_switch(line); line.remove_prefix(2))
        reply.switches += line[1];
    if (take(line, 'X')) {
        const auto x = take_number(line);
        const auto y = take(line, 'Y') ? take_number(line) : std::nullopt;
        if (!x || !y)
            return {Kind::Garbled};
        reply.position = Point{*x, *y};
    }
    if (take(line, 'V'))
        reply.version = printable(std::exchange(line, {}), 20);
    return line.empty() ? reply : Reply{Kind::Garbled};
}

bool is_too_old(const Reply& reply) {
    constexpr int64_t oldest = 13;
    return parse_integer(reply.version.substr(0, 2)).value_or(oldest) < oldest;
}

std::string_view describe_code(char code) {
    switch (code) {
    case 'P': return "the power is off";
    case 'L': return "a limit switch was hit";
    case 'R': return "a stop was asked for";
    case 'B': return "its receive buffer overflowed";
    case 'I': return "a line was too long";
    case 'T': return "a line was damaged on the way";
    case 'N': return "a number was not understood";
    case 'E': return "a command letter was expected";
    case 'U': return "it does not have that command";
    default: return "it gave no known reason";
    }
}

} // namespace burin::lasersaur
