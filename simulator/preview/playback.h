#pragma once

#include "simulator/preview/preview.h"

namespace burin {

/// One file of a job as it unfolds in time, for a viewer that draws it itself.
struct Playback {
    /// An unbroken cut, or a few neighbouring lines of engraving.
    struct Stroke {
        Pen pen = Pen::Black;
        bool engraving = false;
        Path path;        ///< Of engraving, two corners of the area.
        double begin = 0; ///< In seconds from the start of the file.
        double end = 0;
    };

    /// How much of each pixel one pen burns.
    struct Burn {
        Pen pen = Pen::Black;
        Box area;
        std::string png; ///< Grey, with white for all of it.
    };

    std::vector<Stroke> strokes;
    std::vector<Burn> burns;
    std::vector<double> pace; ///< The share of the job's time that lies before each percent of its bytes.
};

/// `file` counts the files that mark something.
Playback play(const PreviewJob& job, size_t file);

std::string png_of(const Image& image);

} // namespace burin
