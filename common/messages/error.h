#pragma once

#include "common/messages/notice.h"

#include <fmt/core.h>

#include <memory>
#include <stdexcept>
#include <system_error>

namespace burin {

/// A refused or failed job. The text is for the user: it names the cause and the cure.
class Error : public std::runtime_error {
public:
    template <typename... Args>
    Error(Code code, fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)), code_(code) {}

    template <typename... Args>
    Error(Code code, Cure cure, fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)), code_(code),
          cure_(std::make_shared<const Cure>(std::move(cure))) {}

    Notice notice() const { return {code_, Level::Error, what(), cure_ ? *cure_ : Cure()}; }

private:
    Code code_;
    std::shared_ptr<const Cure> cure_; ///< Shared, because copying an exception must not throw.
};

/// A command line that makes no sense, as opposed to a job that cannot be done.
class UsageError : public Error {
public:
    template <typename... Args>
    explicit UsageError(fmt::format_string<Args...> format, Args&&... args)
        : Error("usage"_code, format, std::forward<Args>(args)...) {}
};

/// What to tell the user about any exception.
inline Notice explain(const std::exception& error) {
    if (const auto* ours = dynamic_cast<const Error*>(&error))
        return ours->notice();
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
        return {"over-limit"_code, Level::Error,
                "There is not enough memory for this job. Simplify the drawing, or lower the Resolution."};
    return {"system"_code, Level::Error, error.what()};
}

inline std::string describe_errno(int code) {
    return std::generic_category().message(code);
}

} // namespace burin
