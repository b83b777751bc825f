#pragma once

#include "common/messages/notice.h"

#include <fmt/core.h>

#include <functional>
#include <optional>

namespace burin {

/// Gathers the notices of a job, and passes on its progress. Every text is one line of printable characters.
class Report {
public:
    struct Listener {
        std::function<void(const std::string&)> progress;
        std::function<void(const Notice&)> notice;
    };

    Report() = default;
    explicit Report(Listener listener) : listener_(std::move(listener)) {}
    Report(const Report&) = delete;
    Report& operator=(const Report&) = delete;
    ~Report() { tell(); }

    /// A notice that has been given already is not repeated.
    void add(Notice notice);

    template <typename... Args>
    void note(Code code, fmt::format_string<Args...> format, Args&&... args) {
        add({code, Level::Note, fmt::format(format, std::forward<Args>(args)...)});
    }

    template <typename... Args>
    void warn(Code code, fmt::format_string<Args...> format, Args&&... args) {
        add({code, Level::Warning, fmt::format(format, std::forward<Args>(args)...)});
    }

    template <typename... Args>
    void doubt(Code code, fmt::format_string<Args...> format, Args&&... args) {
        add({code, Level::Doubt, fmt::format(format, std::forward<Args>(args)...)});
    }

    template <typename... Args>
    void doubt(Code code, Cure cure, fmt::format_string<Args...> format, Args&&... args) {
        add({code, Level::Doubt, fmt::format(format, std::forward<Args>(args)...), std::move(cure)});
    }

    template <typename... Args>
    void progress(fmt::format_string<Args...> format, Args&&... args) {
        if (listener_.progress)
            listener_.progress(fmt::format(format, std::forward<Args>(args)...));
    }

    /// The gravest first, and within a level those with a cure.
    std::vector<Notice> notices() const;
    /// The texts of the same.
    std::vector<std::string> texts() const;
    bool has(Code code) const;
    /// Takes the first notice with this code back, so that a refusal that it accounts for can speak in its place.
    std::optional<Notice> withdraw(Code code);
    /// Gives the listener the notices that it has not had yet. They wait for this so that they come in order.
    void tell();

private:
    Listener listener_;
    std::vector<Notice> told_;
    std::vector<Notice> untold_;
};

} // namespace burin
