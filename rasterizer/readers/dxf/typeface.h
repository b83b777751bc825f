#pragma once

#include "common/geometry/primitives.h"

#include <map>
#include <string>

namespace burin::dxf {

/// The letters of one font family, with capitals 1 high and Y up. Other families fill its gaps.
class Typeface {
public:
    struct Letter {
        Paths outline;
        double advance = 0;
    };

    explicit Typeface(std::string family);

    const Letter& letter(char32_t character);
    double width_of(std::u32string_view line);

private:
    std::string family_;
    double scale_;
    std::map<char32_t, Letter> letters_;
};

} // namespace burin::dxf
