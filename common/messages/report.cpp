#include "common/messages/report.h"

#include "common/messages/text.h"

#include <algorithm>

namespace burin {
namespace {

void put_in_order(std::vector<Notice>& notices) {
    std::ranges::stable_sort(notices, std::greater(),
                             [](const Notice& notice) { return std::pair(notice.level, !notice.cure.empty()); });
}

} // namespace

void Report::add(Notice notice) {
    // The limit is for each code, so that a flood of one kind cannot hide a graver notice.
    constexpr ptrdiff_t most_of_a_kind = 12;
    notice.text = printable(notice.text);
    const auto count = [&](auto like) {
        return std::ranges::count_if(told_, like) + std::ranges::count_if(untold_, like);
    };
    const auto repeats = [&](const Notice& old) { return old.text == notice.text; };
    if (count(repeats) > 0)
        return;
    if (count([&](const Notice& old) { return old.code == notice.code && old.level == notice.level; }) >=
        most_of_a_kind)
        notice = {notice.code, notice.level,
                  fmt::format("There are more {}s of the kind {} than can be shown.", level_name(notice.level),
                              notice.code.name)};
    if (count(repeats) == 0)
        untold_.push_back(std::move(notice));
}

std::vector<Notice> Report::notices() const {
    std::vector<Notice> all = told_;
    all.insert(all.end(), untold_.begin(), untold_.end());
    put_in_order(all);
    return all;
}

std::vector<std::string> Report::texts() const {
    std::vector<std::string> all;
    std::ranges::transform(notices(), std::back_inserter(all), &Notice::text);
    return all;
}

bool Report::has(Code code) const {
    return std::ranges::count(told_, code, &Notice::code) + std::ranges::count(untold_, code, &Notice::code) > 0;
}

std::optional<Notice> Report::withdraw(Code code) {
    const auto found = std::ranges::find(untold_, code, &Notice::code);
    if (found == untold_.end())
        return std::nullopt;
    Notice notice = std::move(*found);
    untold_.erase(found);
    return notice;
}

void Report::tell() {
    put_in_order(untold_);
    for (Notice& notice : std::exchange(untold_, {})) {
        if (listener_.notice)
            listener_.notice(notice);
        told_.push_back(std::move(notice));
    }
}

} // namespace burin
