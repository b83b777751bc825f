#include "filters/ruida/writer.h"

#include "filters/ruida/wire.h"

namespace burin::ruida {
namespace {

constexpr int64_t longest_step = 8191;

std::string as_long(int64_t value) {
    return septets(value, 5);
}

std::string as_place(Steps place) {
    return as_long(place.x) + as_long(place.y);
}

std::string as_byte(size_t value) {
    return septets(static_cast<int64_t>(value), 1);
}

/// One across and one down.
std::string once(Steps pitch) {
    return septets(1, 2) + septets(1, 2) + as_place(pitch);
}

/// 0 for cuts, and then: across one way, across both ways, down one way, down both ways.
size_t mode_of(const LayerSettings& layer) {
    return !layer.scan ? 0 : (layer.scan == Axis::X ? 1 : 3) + (layer.both_ways ? 1 : 0);
}

} // namespace

void Extent::add(Steps point) {
    min = {std::min(min.x, point.x), std::min(min.y, point.y)};
    max = {std::max(max.x, point.x), std::max(max.y, point.y)};
}

void JobWriter::put(std::initializer_list<uint8_t> code, std::string_view operands) {
    const std::string plain = std::string(code.begin(), code.end()).append(operands);
    for (const char byte : plain)
        sum_ += static_cast<uint8_t>(byte);
    out_.append(scrambled(plain, settings_.machine));
}

JobWriter::JobWriter(const std::vector<JobLayer>& layers, bool from_head, const EncoderSettings& settings,
                     Spool& out)
    : layers_(layers), settings_(settings), out_(out) {
    Extent all;
    // A pass that leaves out the drawing's corner keeps its place, whether the head stands for zero or for the
    // bounds.
    if (from_head)
        all.add({});
    for (const JobLayer& layer : layers)
        for (const Steps corner : {layer.extent.min, layer.extent.max})
            all.add(corner);
    const std::string min = as_place(all.min);
    const std::string max = as_place(all.max);
    const std::string nowhere = as_place({});
    // The origin. RDWorks, which starts from the head, leaves out the second command.
    if (from_head) {
        put({0xD8, 0x12});
    } else {
        put({0xD8, 0x10});
        put({0xE6, 0x01});
    }
    put({0xF0});
    put({0xF1, 0x02, 0});
    put({0xD8, 0x00});
    put({0xE7, 0x06}, nowhere);
    put({0xE7, 0x38, 0});
    // The job's bounds.
    put({0xE7, 0x03}, min);
    put({0xE7, 0x07}, max);
    put({0xE7, 0x50}, min);
    put({0xE7, 0x51}, max);
    put({0xE7, 0x04}, once({}));
    put({0xE7, 0x05, 0});
    for (size_t index = 0; index < layers.size(); ++index)
        declare(index);
    put({0xCA, 0x22}, as_byte(layers.size() - 1));
    // No offsets for the pens and the tubes.
    put({0xE7, 0x54, 0}, as_long(0));
    put({0xE7, 0x54, 1}, as_long(0));
    put({0xE7, 0x55, 0}, as_long(0));
    put({0xE7, 0x55, 1}, as_long(0));
    put({0xF1, 0x03}, nowhere);
    // One element, with the name that all the public files have.
    put({0xF1, 0x00, 0});
    put({0xF1, 0x01, 0});
    put({0xF2, 0x00, 0});
    put({0xF2, 0x01, 0});
    put({0xF2, 0x02, 0x05, 0x2A, 0x39, 0x1C, 0x41, 0x04, 0x6A, 0x15, 0x08, 0x20});
    put({0xF2, 0x03}, min);
    put({0xF2, 0x04}, max);
    put({0xF2, 0x05}, once(all.max - all.min));
    put({0xF2, 0x06}, nowhere);
    put({0xF2, 0x07, 0});
    // An array of just that one.
    put({0xEA, 0});
    put({0xE7, 0x60, 0});
    put({0xE7, 0x13}, min);
    put({0xE7, 0x17}, max);
    put({0xE7, 0x23}, min);
    put({0xE7, 0x24, 0});
    put({0xE7, 0x37}, max);
    put({0xE7, 0x08}, once(all.max - all.min));
}

void JobWriter::declare(size_t index) {
    const auto& [layer, extent] = layers_[index];
    const std::string number = as_byte(index);
    const Rgb colour = pen_colours[layer.pen];
    put({0xC9, 0x04}, number + as_long(layer.speed));
    // For each of two tubes.
    put({0xC6, 0x31}, number + septets(layer.least, 2));
    put({0xC6, 0x32}, number + septets(layer.most, 2));
    put({0xC6, 0x41}, number + septets(layer.least, 2));
    put({0xC6, 0x42}, number + septets(layer.most, 2));
    put({0xCA, 0x06}, number + as_long(colour.b << 16 | colour.g << 8 | colour.r));
    put({0xCA, 0x41}, number + as_byte(mode_of(layer)));
    put({0xE7, 0x52}, number + as_place(extent.min));
    put({0xE7, 0x53}, number + as_place(extent.max));
    put({0xE7, 0x61}, number + as_place(extent.min));
    put({0xE7, 0x62}, number + as_place(extent.max));
}

void JobWriter::end_scan() {
    if (scans())
        put({0xE7, 0x00});
}

void JobWriter::select(size_t layer) {
    // The same modes as in the declaration, numbered otherwise.
    constexpr std::array<uint8_t, 5> work_modes{0, 2, 1, 4, 3};
    constexpr uint8_t air_on = 0x13;
    constexpr uint8_t air_off = 0x12;
    if (selected_ == layer)
        return;
    end_scan();
    selected_ = layer;
    head_.reset();
    const LayerSettings& own = layers_[layer].settings;
    put({0xCA, 0x01, work_modes.at(mode_of(own))});
    put({0xCA, 0x02}, as_byte(layer));
    put({0xCA, 0x01, 0x30});
    put({0xCA, 0x01, 0x10});
    put({0xCA, 0x01, settings_.air_assist ? air_on : air_off});
    put({0xC9, 0x02}, as_long(own.speed));
    const auto no_delays = [&] {
        put({0xC6, 0x12}, as_long(0));
        put({0xC6, 0x13}, as_long(0));
    };
    if (!own.scan) {
        no_delays();
        // No piercing.
        put({0xC6, 0x50, 0, 1});
        put({0xC6, 0x51, 0, 1});
    }
    put({0xC6, 0x01}, septets(own.least, 2));
    put({0xC6, 0x02}, septets(own.most, 2));
    put({0xC6, 0x21}, septets(own.least, 2));
    put({0xC6, 0x22}, septets(own.most, 2));
    if (own.scan)
        no_delays();
    // Only the first tube.
    put({0xCA, 0x03, 1});
}

void JobWriter::step(bool cuts, Steps by) {
    const Steps to{head_->x + by.x, head_->y + by.y};
    const auto code = [&](int form) { return static_cast<uint8_t>((cuts ? 0xA8 : 0x88) + form); };
    if (std::max(std::abs(by.x), std::abs(by.y)) > longest_step)
        put({code(0)}, as_place(to));
    else if (by.x != 0 && by.y != 0)
        put({code(1)}, septets(by.x, 2) + septets(by.y, 2));
    else
        put({code(by.y == 0 ? 2 : 3)}, septets(by.x + by.y, 2));
    head_ = to;
}

void JobWriter::move_to(Steps place) {
    if (!head_)
        put({0x88}, as_place(*(head_ = place)));
    // A gap within a row is part of the sweep.
    const bool in_row =
        scans() && (layers_[*selected_].settings.scan == Axis::X ? place.y == head_->y : place.x == head_->x);
    const int64_t most = in_row ? longest_step : std::numeric_limits<int>::max();
    while (head_ != place)
        step(false, {std::clamp(place.x - head_->x, -most, most), std::clamp(place.y - head_->y, -most, most)});
}

void JobWriter::cut_to(Steps place) {
    // In a scan, a long cut has been seen to move without marking, and pieces of this length to work.
    const int64_t most = scans() ? 4000 : std::numeric_limits<int>::max();
    const Steps by = place - *head_;
    cut_length_ += norm({static_cast<double>(by.x), static_cast<double>(by.y)});
    do
        step(true, {std::clamp(place.x - head_->x, -most, most), std::clamp(place.y - head_->y, -most, most)});
    while (head_ != place);
}

void JobWriter::finish() {
    constexpr uint8_t end_of_file = 0xD7;
    end_scan();
    put({0xEB});
    put({0xE7, 0x00});
    const std::string whole_mm = as_long(static_cast<int64_t>(cut_length_ / 1000));
    put({0xDA, 0x01, 0x06, 0x20}, whole_mm + whole_mm);
    put({0xE5, 0x05}, as_long(sum_ + end_of_file));
    put({end_of_file});
}

} // namespace burin::ruida
