#pragma once

#include "rasterizer/scene/scene.h"

namespace burin::pdf {

/// Builds the items of a page from what is drawn on it, within saved states, clips, masks and groups.
class Recorder {
public:
    Recorder(Budget& budget, const Clip& outermost) : budget_(budget), states_{{outermost, nullptr}} {}

    void save();
    void restore();
    const Clip& clip() const { return states_.back().clip; }
    void narrow(const Shape& shape) { states_.back().clip = clip().narrowed(shape); }
    void set_mask(std::shared_ptr<const Mask> mask) { states_.back().mask = std::move(mask); }

    /// Under the present clip and mask.
    void add(Item item);

    void open_group();
    /// The group then waits to be painted, or to be taken for a mask.
    void close_group();
    /// `style` has the group's opacity and blending.
    void paint_group(Item style);
    /// For a group that holds the slices of one gradient.
    void paint_slices();
    std::vector<Item> take_group() { return std::move(closed_); }

    std::vector<Item> finish() { return std::move(groups_.front()); }

private:
    struct State {
        Clip clip;
        std::shared_ptr<const Mask> mask;
    };

    void append(Item item);

    Budget& budget_;
    std::vector<State> states_;
    std::vector<std::vector<Item>> groups_{1};
    std::vector<Item> closed_;
};

} // namespace burin::pdf
