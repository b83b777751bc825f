#pragma once

#include "rasterizer/readers/readers.h"
#include "rasterizer/readers/svg/figure.h"
#include "rasterizer/readers/svg/style.h"

#include <set>

namespace burin::svg {

/// Writing lines to PDF and reading them back takes longer than planning them. So, while this lasts, each row of
/// like outlines in the document is replaced by the frame around it. librsvg still settles its colour, width,
/// clip and place, and where the frame's corners land shows where the outlines belong. A frame is told by its mitre
/// limit, as deferred strokes are. Fills stay with librsvg: two that abut must be rounded alike, or their engraving
/// gets a seam.
class StandIns {
public:
    /// The document must have no masks or filters, and be repaired already.
    StandIns(xmlNode* root, const StyleSheets& sheets, double dpi);
    StandIns(const StandIns&) = delete;
    StandIns& operator=(const StandIns&) = delete;
    ~StandIns();

    /// Puts the outlines in the place of their frames. False unless each frame has come through, whole and once.
    bool fill_in(Scene& scene, const Reading& reading) const;

private:
    struct Row {
        std::vector<xmlNode*> elements;
        std::vector<Figure> figures;
        xmlNode* frame = nullptr;
        Box box;
        double width = 0;
        int join = 0;
        double mitre_limit = 0;
    };

    bool is_reused(const xmlNode* element) const;
    void look_within(const Style& container);
    void replace(Row row, const Style& container);
    static bool expand(const Item& frame, const Row& row, const Box& canvas, const Reading& reading,
                       std::vector<Item>& items);

    const StyleSheets& sheets_;
    double dpi_;
    std::set<std::string> reused_; ///< What `use` elements link to.
    std::vector<Row> rows_;
    bool after_fill_ = false;
};

} // namespace burin::svg
