#pragma once

#include "simulator/preview/canvas.h"
#include "simulator/preview/preview.h"

namespace burin {

/// The width of a line of engraving, in mm.
double engraving_pitch(const PreviewJob& job, const FileSummary& file);
/// Where one pen engraves at several powers, a picture shows them as tones, up to this. Otherwise it is 0.
double full_power(const FileSummary& file);

/// Collects one file of a job as it looks in a picture: lines as paths, and engraving as the share of each pixel
/// that is burnt.
class FilePicture : public Observer {
public:
    /// `file` counts the files that mark something. `pitch` is the width of a line of engraving in mm.
    FilePicture(size_t file, const Affine& bed_to_picture, const Box& picture, double pitch, double full_power);

    /// The engraving of one pen as an alpha image over the picture; null if it has none.
    Surface engraving(Pen pen) const;

    PerPen<Paths> cuts;
    Paths travel;
    Path starts; ///< Of the cuts, in order.

private:
    void end_file() override;
    void move(Point from, Point to, bool marks, const Tool& tool) override;
    void sweep(const Sweep& line, const Tool& tool) override;
    void dwell(Point at, double seconds, bool fires, const Tool& tool) override;
    void burn(Point from, Point to, const Tool& tool);
    /// Notes a mark, and says whether it belongs to our file.
    bool take_mark(Point from, Point to, const Tool& tool);

    size_t files_before_;
    bool past_ = false;
    bool file_has_marks_ = false;
    Affine to_picture_;
    Box picture_;
    int columns_;
    int rows_;
    double half_pitch_;
    double full_power_;
    PerPen<std::vector<float>> burnt_;
    std::optional<Point> last_mark_;
    std::optional<Tool> last_tool_;
};

} // namespace burin
