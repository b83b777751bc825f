#pragma once

#include "filters/audit/decoders/decoder.h"

namespace burin {

/// What a sender must know of a job's bytes. The audit finds it, so that they are not decoded again.
struct Footprint {
    struct File {
        std::string name;
        size_t opened_at = 0; ///< The offset of the command that begins it.
        size_t closed_at = 0; ///< And of the one that ends it.
    };

    std::vector<File> files;
    Box reach;                       ///< Around the ends of all moves, on the bed.
    Point fastest;                   ///< The highest speed at which it marks along each of the bed's axes.
    bool coasts = false;             ///< Whether it runs up to any mark, at that mark's speed.
    std::optional<double> stands_at; ///< The Y, in the job's own numbers, that it gives to where a rotary stands.
};

class FootprintTaker : public Observer {
public:
    /// `decoder` must be set before anything is observed.
    const Decoder* decoder = nullptr;
    Footprint footprint;

    void begin_file(std::string_view name) override {
        footprint.files.push_back({std::string(name), decoder->decoded()});
    }
    void name_file(std::string_view name) override {
        if (!footprint.files.empty())
            footprint.files.back().name = name;
    }
    void end_file() override {
        if (!footprint.files.empty())
            footprint.files.back().closed_at = decoder->decoded();
    }
    void move(Point from, Point to, bool marks, const Tool& tool) override;
    void instruction(const Instruction& instruction) override {
        if (instruction.kind == Instruction::Kind::Origin)
            footprint.stands_at = instruction.values[0];
    }

private:
    Point dark_velocity_; ///< Of the last move, if the tool was off.
};

/// For bytes that are not audited, such as a control command's.
Footprint footprint_of(std::string_view bytes, const MachineSettings& machine);

} // namespace burin
