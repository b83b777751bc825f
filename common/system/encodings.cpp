#include "common/system/encodings.h"

#include "common/system/handle.h"

#include <iconv.h>

#include <cstdint>
#include <cstring>

namespace burin {
namespace {

std::optional<std::string> recoded(std::string_view bytes, const char* from, const char* to) {
    iconv_t opened = iconv_open(to, from);
    if (reinterpret_cast<intptr_t>(opened) == -1)
        return std::nullopt;
    const Handle<void, iconv_close> converter(opened);
    constexpr size_t most_growth = 4;
    std::string input(bytes);
    std::string output(most_growth * bytes.size(), '\0');
    char* in = input.data();
    char* out = output.data();
    size_t unread = input.size();
    size_t room = output.size();
    if (iconv(converter.get(), &in, &unread, &out, &room) == static_cast<size_t>(-1))
        return std::nullopt;
    output.resize(output.size() - room);
    return output;
}

} // namespace

std::optional<std::string> in_utf8(std::string_view bytes, const std::string& encoding) {
    return recoded(bytes, encoding.c_str(), "UTF-8");
}

std::string utf8_of(char32_t character) {
    return in_utf8({reinterpret_cast<const char*>(&character), sizeof character}, "WCHAR_T").value_or("?");
}

std::u32string characters_of(std::string_view text) {
    const std::string bytes = recoded(text, "UTF-8", "WCHAR_T").value_or("");
    std::u32string characters(bytes.size() / sizeof(char32_t), 0);
    std::memcpy(characters.data(), bytes.data(), bytes.size());
    return characters;
}

} // namespace burin
