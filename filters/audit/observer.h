#pragma once

#include "common/geometry/primitives.h"
#include "common/job/pens.h"

#include <cstdint>
#include <span>
#include <string_view>

namespace burin {

/// The settings that a machine has been given. Zero stands for one that the bytes leave to the machine.
struct Tool {
    double power = 0; ///< Percent.
    double speed = 0; ///< In the family's unit.
    double ppi = 0;
    double force = 0;
    double acceleration = 0; ///< In mm/s².
    double run_up = 0;       ///< Before and after a sweep.
    double blade_offset = 0;
    int panel_pen = 0; ///< A pen whose power only the machine's panel knows.

    // No language names colours. These come from the job's sections.
    Pen pen = Pen::Black;
    bool engraving = false;
};

/// A native raster line.
struct Sweep {
    Point from;
    Point step; ///< The move for each bit.
    int64_t count = 0;
    std::string_view data;
    bool high_bit_first = true;

    Point at(int64_t bit) const { return from + step * static_cast<double>(bit); }
    bool fires(int64_t bit) const {
        return (static_cast<uint8_t>(data[static_cast<size_t>(bit / 8)]) >>
                    (high_bit_first ? 7 - bit % 8 : bit % 8) &
                1U) != 0;
    }
};

/// A command that is not a move.
struct Instruction {
    enum class Kind {
        Mode,    ///< Belongs in a job.
        Origin,  ///< Says at what Y, as the job counts it, a rotary's object stands.
        Start,   ///< Makes a laser that stores its jobs fire.
        Control, ///< Asks, homes, stops or changes stored settings. No job has reason to.
    };

    Kind kind = Kind::Mode;
    std::string_view name;
    std::span<const double> values;
};

/// Is told what a machine does with its bytes. Places are in mm from the bed's top left corner.
class Observer {
public:
    Observer() = default;
    Observer(const Observer&) = delete;
    Observer& operator=(const Observer&) = delete;
    virtual ~Observer() = default;

    virtual void begin_file(std::string_view /*name*/) {}
    /// For a language that gives the name after the beginning.
    virtual void name_file(std::string_view /*name*/) {}
    virtual void end_file() {}
    virtual void move(Point /*from*/, Point /*to*/, bool /*marks*/, const Tool& /*tool*/) {}
    /// A move in a stored file's frame, which is not part of the job's run.
    virtual void frame_move(Point /*to*/, const Tool& /*tool*/) {}
    virtual void sweep(const Sweep& /*sweep*/, const Tool& /*tool*/) {}
    virtual void dwell(Point /*at*/, double /*seconds*/, bool /*fires*/, const Tool& /*tool*/) {}
    virtual void instruction(const Instruction& /*instruction*/) {}
};

} // namespace burin
