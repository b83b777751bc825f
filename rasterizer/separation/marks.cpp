#include "rasterizer/separation/marks.h"

#include "common/geometry/polygons.h"
#include "rasterizer/separation/colours.h"

namespace burin {
namespace {

/// A gradient goes whole to one pen: its own if it has one hue, otherwise the pen for images.
void unify_gradient(Item& item, Group& gradient, const ReaderSettings& settings) {
    std::optional<Pen> hue;
    bool mixed = false;
    const auto consider = [&](const Item& slice, const Colour& colour) {
        constexpr double too_pale_to_tell = 0.2;
        const Ink ink = ink_for(colour, settings.pens);
        if (const Pen pen = slice.layer_pen.value_or(ink.pen); ink.amount > too_pale_to_tell)
            mixed = std::exchange(hue, pen).value_or(pen) != pen || mixed;
    };
    const auto ramp_of = [](const Item& slice) {
        return slice.shape() != nullptr ? slice.shape()->ramp.get() : nullptr;
    };
    for (const Item& slice : gradient.items) {
        if (const Ramp* ramp = ramp_of(slice))
            for (const Rgb colour : ramp->colours)
                consider(slice, {colour, slice.colour.spot});
        else
            consider(slice, slice.colour);
    }
    item.pen = mixed || !hue ? settings.read.image_pen : *hue;
    const auto ink_of = [&](Rgb c) {
        return static_cast<uint8_t>(mixed ? darkness_of(c.r, c.g, c.b) : 255 - std::min({c.r, c.g, c.b}));
    };
    for (Item& slice : gradient.items) {
        Ramp* ramp = ramp_of(slice);
        if (ramp != nullptr)
            std::ranges::transform(ramp->colours, ramp->ink.begin(), ink_of);
        slice.pen = item.pen;
        slice.ink = (ramp != nullptr ? std::ranges::max(ramp->ink) : ink_of(slice.colour.rgb)) / 255.0;
        item.ink = std::max(item.ink, slice.ink);
    }
}

bool is_inked_fill(const Item& item) {
    return item.shape() != nullptr && !item.is_stroke() && item.ink > 0 && item.opacity > 0;
}

bool same_place(const Box& a, const Box& b, double slack) {
    return a.grown(slack).contains(b) && b.grown(slack).contains(a);
}

/// Cairo writes a shape's fill and its stroke apart, and rounds each in its own way.
bool same_outline(const Paths& a, const Paths& b) {
    constexpr double rounding = 0.02;
    return a == b || (a.size() == b.size() && same_place(bounds(a), bounds(b), rounding) &&
                      std::abs(size_of(a) - size_of(b)) <= rounding * length(a));
}

/// The letters just `before` a stroke that is their outline, or else just after it. They come as glyphs, and it
/// comes as one path.
std::span<Item> letters_within(std::span<Item> items, size_t at, bool before) {
    const Paths& stroke = items[at].shape()->paths;
    const std::span<Item> side = before ? items.first(at) : items.subspan(at + 1);
    Box letters;
    size_t rings = 0;
    size_t count = 0;
    for (; count < side.size() && rings < stroke.size(); ++count) {
        const Item& letter = side[before ? side.size() - 1 - count : count];
        if (!is_inked_fill(letter) || !letter.is_text())
            break;
        letters.add(bounds(letter.shape()->paths));
        rings += letter.shape()->paths.size();
    }
    const Box line = bounds(stroke);
    if (count == 0 || !same_place(letters, line, 0.03 * std::min(line.width(), line.height())))
        return {};
    return before ? side.last(count) : side.first(count);
}

void find_fill(std::vector<Item>& items, size_t at) {
    Item& stroke = items[at];
    for (const bool before : {true, false}) {
        if (const std::span letters = letters_within(items, at, before); !letters.empty()) {
            std::get<Shape>(stroke.content).text = true;
            stroke.fill = &letters.back();
            for (Item& letter : letters)
                letter.edge = &stroke;
            return;
        }
    }
    for (const size_t other : {at - 1, at + 1}) {
        if (other < items.size() && is_inked_fill(items[other]) && items[other].edge == nullptr &&
            same_outline(items[other].shape()->paths, stroke.shape()->paths)) {
            stroke.fill = &items[other];
            stroke.fill->edge = &stroke;
            return;
        }
    }
}

void assign(Item& item, const ReaderSettings& settings) {
    Ink ink = item.is_photograph() ? Ink{settings.read.image_pen, 1} : ink_for(item.colour, settings.pens);
    constexpr double solid_text_from = 0.7;
    if (item.is_text() && ink.amount >= solid_text_from)
        ink.amount = 1;
    item.pen = item.layer_pen.value_or(ink.pen);
    item.ink = ink.amount;
    if (item.is_stroke())
        for (const Path& path : item.shape()->paths)
            item.width = std::max(item.width, width_on_page(*item.shape()->stroke, path));
}

void assign_all(std::vector<Item>& items, bool shown, const Box& page, const ReaderSettings& settings,
                Marks& marks) {
    for (Item& item : items) {
        auto* group = std::get_if<Group>(&item.content);
        if (group == nullptr) {
            assign(item, settings);
        } else if (group->gradient) {
            unify_gradient(item, *group, settings);
        } else {
            assign_all(group->items, shown && item.opacity > 0, page, settings, marks);
            continue;
        }
        if (shown && item.opacity > 0 && item.ink > 0 && item.box.meets(page))
            marks.push_back(&item);
    }
    for (size_t i = 0; i < items.size(); ++i)
        if (items[i].is_stroke() && items[i].ink > 0 && items[i].opacity > 0)
            find_fill(items, i);
}

} // namespace

Marks assign_pens(Scene& scene, const ReaderSettings& settings) {
    Marks marks;
    assign_all(scene.items, true, scene.page.box, settings, marks);
    return marks;
}

Box bounds(const Marks& marks) {
    Box box;
    for (const Item* mark : marks)
        box.add(mark->box);
    return box;
}

} // namespace burin
