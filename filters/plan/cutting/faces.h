#pragma once

#include "common/job/artwork.h"

namespace burin {

/// An area that cuts enclose.
struct Face {
    /// Another face that it is joined to until a cut is made. The outside of the web stands for the sheet.
    struct Joint {
        size_t face = 0;
        size_t cut = 0;
    };

    Path ring;
    std::vector<size_t> edge;  ///< The cuts along it, in ascending order.
    std::optional<size_t> web; ///< Which set of touching cuts it belongs to; absent for a closed path by itself.
    bool whole_web = false;    ///< It is the outside of that web, not one of the cells in it.
    bool rough = false;        ///< Its ring only stands in for a thicket of lines.
    std::vector<Joint> joints;
};

/// How closely cuts are compared.
struct Scrutiny {
    bool closed_may_touch = true; ///< It is much quicker without.
    bool fills_apart = false; ///< Welded areas that touch at points are each a face, and what they enclose is none.
    size_t most_meetings = SIZE_MAX; ///< Webs count as thickets once their lines have met so often in all.
};

/// The faces of closed paths, and those bounded by lines that cross or meet. An open end within `gap` of a line
/// meets it.
std::vector<Face> find_faces(std::vector<Cut> cuts, double gap, Scrutiny scrutiny);

} // namespace burin
