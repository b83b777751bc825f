#include "common/messages/notice.h"

#include "common/messages/text.h"

#include <array>

namespace burin {

std::string_view level_name(Level level) {
    constexpr std::array names{"note", "warning", "doubt", "error"};
    return names.at(static_cast<size_t>(level));
}

std::string texts_of(const std::vector<Notice>& notices) {
    std::string texts;
    for (const Notice& notice : notices)
        texts += notice.text + " ";
    return texts;
}

std::string spelt(const Cure& cure) {
    std::vector<std::string> options;
    options.reserve(cure.size());
    for (const auto& [name, value] : cure)
        options.push_back(name + "=" + (contains(value, " ") ? "\"" + value + "\"" : value));
    return listed(options);
}

} // namespace burin
