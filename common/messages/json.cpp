#include "common/messages/json.h"

#include "common/messages/text.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <set>

namespace burin {
namespace {

/// A code only refers to its name, which must therefore last.
Code lasting_code(const std::string& name) {
    thread_local std::set<std::string> names;
    return {*names.insert(printable(name, 40)).first};
}

} // namespace

std::string compact(const Json& value) {
    return value.dump(-1, ' ', true, Json::error_handler_t::replace);
}

double hundredths(double value) {
    return std::round(value * 100) / 100;
}

Json as_json(const std::vector<Notice>& notices) {
    Json list = Json::array();
    for (const Notice& notice : notices) {
        Json& entry = list.emplace_back(
            Json{{"code", notice.code.name}, {"level", level_name(notice.level)}, {"text", notice.text}});
        for (const auto& [name, value] : notice.cure)
            entry["cure"][name] = value;
    }
    return list;
}

std::vector<Notice> notices_from(const Json& list) {
    std::vector<Notice> notices;
    for (const Json& entry : list) {
        Notice notice{lasting_code(entry.at("code")), Level::Note, printable(entry.at("text").get<std::string>())};
        for (const Level level : {Level::Warning, Level::Doubt, Level::Error})
            if (entry.at("level").get<std::string>() == level_name(level))
                notice.level = level;
        if (entry.contains("cure"))
            for (const auto& option : entry["cure"].items())
                notice.cure.emplace_back(option.key(), option.value());
        notices.push_back(std::move(notice));
    }
    return notices;
}

} // namespace burin
