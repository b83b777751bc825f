#include "backends/scheduler/account.h"

#include "common/messages/error.h"
#include "common/messages/json.h"
#include "common/messages/text.h"

#include <cups/cups.h>
#include <nlohmann/json.hpp>

namespace burin {

std::string JobAccount::text() const {
    constexpr size_t most_notices = 24;
    std::vector<Notice> gravest = notices;
    gravest.resize(std::min(gravest.size(), most_notices));
    return compact({{"version", JobAccount().version},
                    {"notices", as_json(gravest)},
                    {"queue", queue},
                    {"fingerprint", fingerprint},
                    {"seconds", hundredths(seconds)},
                    {"stored", stored},
                    {"sending", sending},
                    {"message", message},
                    {"begun", begun},
                    {"wait", {{"reasons", wait.reasons}, {"text", wait.text}}}});
}

JobAccount JobAccount::from_text(std::string_view text) try {
    const Json stored = Json::parse(text);
    const Json wait = stored.value("wait", Json::object());
    Obstacle obstacle{wait.value("reasons", std::vector<std::string>()), printable(wait.value("text", ""))};
    for (std::string& reason : obstacle.reasons)
        reason = printable(reason, 80);
    return {notices_from(stored.at("notices")),
            printable(stored.at("queue").get<std::string>()),
            stored.at("fingerprint"),
            stored.at("seconds"),
            stored.at("stored"),
            stored.at("sending"),
            printable(stored.value("message", "")),
            stored.value("begun", false),
            obstacle,
            stored.value("version", 1)};
} catch (const Json::exception&) {
    return {.version = 0};
}

std::string digest(std::string_view bytes) {
    std::array<unsigned char, 32> hash{};
    std::array<char, 65> text{};
    if (cupsHashData("sha2-256", bytes.empty() ? " " : bytes.data(), std::max<size_t>(bytes.size(), 1), hash.data(),
                     hash.size()) < 0)
        throw Error("system"_code, "libcups cannot compute SHA-256: {}", cupsLastErrorString());
    return cupsHashString(hash.data(), hash.size(), text.data(), text.size());
}

std::string fingerprint(std::string_view bytes, std::string_view device) {
    return digest(digest(bytes).append(device));
}

} // namespace burin
