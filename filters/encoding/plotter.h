#pragma once

#include "common/geometry/units.h"
#include "common/system/spool.h"

#include <optional>
#include <span>

namespace burin {

/// The absolute PU and PD commands that several languages share.
class PlotterPen {
public:
    /// Compact is PUx,y;PDx,y; and Spelt is PU;PAx,y;PD;PAx,y;
    enum class Form { Compact, Spelt };

    explicit PlotterPen(Spool& out, Form form = Form::Compact) : out_(out), form_(form) {}

    void move_to(Steps point);
    /// Moves to the first point unless the tool is down there already, and draws through the others.
    void draw(std::span<const Steps> points);
    /// Raises the tool where it is, if it is down.
    void lift();

private:
    Spool& out_;
    Form form_;
    std::optional<Steps> down_at_;
    std::string text_;
};

} // namespace burin
