#pragma once

#include "filters/audit/decoders/decoder.h"

namespace burin {

/// The moves of HP-GL, which several languages build on.
class PlotterDecoder : public Decoder {
public:
    using Decoder::Decoder;

    bool tool_is_down() const override { return down_; }

protected:
    /// Decodes one command that ends in a semicolon, or a character that may stand between commands.
    size_t step_plotter(std::string_view bytes);
    /// Deals with any command but PU, PD, PA and PR.
    virtual void other_command(std::string_view name, std::string_view parameters) = 0;
    /// Where the machine's X and Y are on the bed.
    virtual Point locate(Point units) const = 0;
    /// The settings for a move. Refuses a mark for which they have not been given.
    virtual Tool tool_for(bool marks) = 0;
    /// Reads the coordinates of a move.
    virtual std::span<const double> coordinates(std::string_view text) { return numbers(text); }
    virtual void check_relative(Point /*move*/) const {}
    virtual void tool_moved(bool /*down*/) {}
    /// A cutter's job has no end mark, and is whole if its knife is up.
    void end() override;

    void go(Point units);
    void set_down(bool down);

    /// The head is at the origin, with the tool up and coordinates absolute.
    void reset();
    void set_absolute() { relative_ = false; }

private:
    bool down_ = false;
    bool relative_ = false;
    Point at_;
};

/// Standard gravity in mm/s².
inline constexpr double one_g = 9806.65;

} // namespace burin
