#pragma once

#include "common/job/image.h"
#include "common/job/raster.h"

#include <functional>
#include <memory>

namespace burin {

/// A line for one pen to follow.
struct Cut {
    Pen pen = Pen::Black;
    Path path;
    /// Replaces the pen's settings. A test card needs more combinations than there are pens.
    std::shared_ptr<const PenSettings> own_settings;
    /// It parts two colours of vinyl, so it is cut once whichever pens they have.
    bool border = false;
    /// It goes round a filled area, so it may touch others of its kind and pen, but does not cross them.
    bool welded = false;

    const PenSettings& settings(const ToolSettings& job) const {
        return own_settings ? *own_settings : job.pens[pen];
    }
};

inline Box bounds(const std::vector<Cut>& cuts) {
    Box box;
    for (const Cut& cut : cuts)
        box.add(bounds(cut.path));
    return box;
}

/// How much a page says about where its artwork belongs.
enum class PageKind {
    Stated, ///< The author chose it.
    Frame,  ///< It merely goes around the artwork: an image's edge, a bounding box.
    None,   ///< The file has no page, and the box is only a stand-in.
};

struct Page {
    int number = 1;
    Box box; ///< In the coordinates of what is on it.
    PageKind kind = PageKind::Stated;
    int quarter_turns = 0;                 ///< Clockwise, to undo a turn that printing gave it.
    std::shared_ptr<const Image> original; ///< The page as a viewer shows it, if that was asked for.
};

/// One page of a document, in mm with Y down.
struct Artwork {
    Page page;
    std::vector<Cut> cuts; ///< In drawing order.
    PerPen<Box> engraved;  ///< Where each pen has something to engrave.

    std::vector<std::pair<Pen, Box>> marks; ///< The same for each thing that is engraved.

    /// Halftones the engraving within `areas`. That waits until the page has been placed, because dots cannot be
    /// moved, turned or scaled without loss.
    std::function<std::vector<Raster>(const Affine& page_to_bed, const PerPen<Box>& areas)> rasterize;

    /// The same page with the pens, the cutting and the engraving that this job leaves out; null if it leaves out
    /// nothing. It cannot be rasterized.
    std::shared_ptr<const Artwork> whole;

    Box engraved_bounds() const {
        Box box;
        for (const Box& area : engraved.values)
            box.add(area);
        return box;
    }
    Box extent() const {
        Box box = engraved_bounds();
        box.add(bounds(cuts));
        return box;
    }
    /// What is placed. It is the same for each pass over one drawing, so that they land on each other.
    const Artwork& as_placed(const PlannerSettings& settings) const {
        return whole && settings.by_whole_drawing ? *whole : *this;
    }
};

/// What a document says of itself.
struct DocumentFacts {
    std::string format;
    int pages = 1;
    std::string title;
    std::string creator;  ///< The program that it was drawn in.
    std::string producer; ///< The library that wrote it.
};

struct Document {
    DocumentFacts facts;
    std::vector<Artwork> pages; ///< Those that were chosen.
};

} // namespace burin
