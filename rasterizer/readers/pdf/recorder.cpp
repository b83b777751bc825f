#include "rasterizer/readers/pdf/recorder.h"

#include "common/messages/error.h"
#include "rasterizer/scene/limits.h"

namespace burin::pdf {

void Recorder::save() {
    states_.push_back(states_.back());
    if (states_.size() > limits::saved_states)
        throw Error("over-limit"_code,
                    "The drawing saves its state more often than the limit of {} times without restoring it. "
                    "Export it again.",
                    limits::saved_states);
}

void Recorder::restore() {
    if (states_.size() > 1)
        states_.pop_back();
}

void Recorder::append(Item item) {
    budget_.add_objects(1);
    measure(item);
    groups_.back().push_back(std::move(item));
}

void Recorder::add(Item item) {
    item.clip = clip();
    item.mask = states_.back().mask;
    append(std::move(item));
}

void Recorder::open_group() {
    Budget::check_nesting(groups_.size());
    groups_.emplace_back();
}

void Recorder::close_group() {
    closed_ = std::move(groups_.back());
    groups_.pop_back();
}

void Recorder::paint_group(Item style) {
    style.clip = clip();
    style.mask = states_.back().mask;
    if (style.covers()) {
        std::ranges::move(closed_, std::back_inserter(groups_.back()));
        return;
    }
    style.clip.shapes.reset(); // Each member carries the whole clip.
    style.content = Group{take_group()};
    append(std::move(style));
}

void Recorder::paint_slices() {
    Item item;
    for (Item& slice : closed_) {
        item.opacity = std::exchange(slice.opacity, 1);
        item.multiplies = std::exchange(slice.multiplies, false);
        slice.clip.shapes.reset();
        slice.mask.reset();
    }
    item.content = Group{take_group(), true};
    add(std::move(item));
}

} // namespace burin::pdf
