#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

namespace burin {

/// A refused or failed job. The text is for the user: it names the cause and the cure.
class Error : public std::runtime_error {
public:
    template <typename... Args>
    explicit Error(fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// A command line that makes no sense, as opposed to a job that cannot be done.
class UsageError : public Error {
public:
    using Error::Error;
};

/// What to tell the user about any exception.
inline std::string explain(const std::exception& error) {
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
        return "There is not enough memory for this job. Simplify the drawing, or lower the Resolution.";
    return error.what();
}

inline std::string describe_errno(int code) {
    return std::generic_category().message(code);
}

} // namespace burin
