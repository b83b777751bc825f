#include "common/report.h"

#include "common/text.h"

#include <algorithm>

namespace burin {

void Report::add(Kind kind, const std::string& text) {
    std::string line = printable(text);
    if (kind == Kind::Warning) {
        constexpr size_t most_warnings = 100;
        if (warnings_.size() >= most_warnings)
            line = "There are more warnings than can be shown.";
        if (std::ranges::find(warnings_, line) != warnings_.end())
            return;
        warnings_.push_back(line);
    }
    if (listener_)
        listener_(kind, line);
}

} // namespace burin
