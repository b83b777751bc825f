#pragma once

#include <fmt/core.h>

#include <functional>
#include <string>
#include <vector>

namespace burin {

/// Carries what the user should know while a job runs. Every text is one line of printable characters.
class Report {
public:
    enum class Kind { Progress, Warning };
    using Listener = std::function<void(Kind, const std::string&)>;

    explicit Report(Listener listener = {}) : listener_(std::move(listener)) {}

    /// A warning that has been given already is not repeated.
    template <typename... Args>
    void warn(fmt::format_string<Args...> format, Args&&... args) {
        add(Kind::Warning, fmt::format(format, std::forward<Args>(args)...));
    }

    template <typename... Args>
    void progress(fmt::format_string<Args...> format, Args&&... args) {
        add(Kind::Progress, fmt::format(format, std::forward<Args>(args)...));
    }

    const std::vector<std::string>& warnings() const { return warnings_; }

private:
    void add(Kind kind, const std::string& text);

    Listener listener_;
    std::vector<std::string> warnings_;
};

} // namespace burin
