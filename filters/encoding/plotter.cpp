#include "filters/encoding/plotter.h"

#include <fmt/compile.h>

namespace burin {

void PlotterPen::move_to(Steps point) {
    text_.clear();
    fmt::format_to(std::back_inserter(text_), FMT_COMPILE("{}{},{};"), form_ == Form::Spelt ? "PU;PA" : "PU",
                   point.x, point.y);
    out_.append(text_);
    down_at_.reset();
}

void PlotterPen::draw(std::span<const Steps> points) {
    // No source gives a limit to a list. Short ones fit any buffer, and let a cancelled job end soon.
    constexpr size_t longest_list = 16;
    const bool lowers = down_at_ != points.front();
    if (lowers)
        move_to(points.front());
    text_ = lowers && form_ == Form::Spelt ? "PD;" : "";
    for (size_t i = 1; i < points.size(); ++i) {
        if ((i - 1) % longest_list == 0)
            text_ += form_ == Form::Spelt ? "PA" : "PD";
        const char end = i % longest_list == 0 || i + 1 == points.size() ? ';' : ',';
        fmt::format_to(std::back_inserter(text_), FMT_COMPILE("{},{}{}"), points[i].x, points[i].y, end);
    }
    out_.append(text_);
    down_at_ = points.back();
}

void PlotterPen::lift() {
    if (down_at_)
        out_.append("PU;");
    down_at_.reset();
}

} // namespace burin
