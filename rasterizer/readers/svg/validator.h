#pragma once

#include "rasterizer/readers/svg/librsvg.h"
#include "rasterizer/readers/svg/style.h"

namespace burin::svg {

/// Tells the user that a value cannot be used.
void reject(const Style& style, std::string_view name, Report& report);

/// Takes out of a style the values that mean nothing, and names each. The others get their plainest spelling.
class Validator {
public:
    void validate(Style& style, Report& report);
    const std::optional<Rgba>& colour(const std::string& value);

private:
    bool settle(std::string_view element, Declaration& declaration);

    std::map<std::string, std::optional<Rgba>> colours_;
};

} // namespace burin::svg
