#include "simulator/preview/file_picture.h"

#include "common/geometry/units.h"

namespace burin {

double engraving_pitch(const PreviewJob& job, const FileSummary& file) {
    constexpr double widest_line = 1;
    return job.from_drawing ? mm_per_inch / std::max(1.0, job.settings.engrave.dpi)
                            : std::min(file.row_pitch, widest_line);
}

double full_power(const FileSummary& file) {
    double most = 0;
    for (const Layer& layer : file.layers)
        if (layer.most.engraving && layer.least.power != layer.most.power)
            most = std::max(most, layer.most.power);
    return most;
}

FilePicture::FilePicture(size_t file, const Affine& bed_to_picture, const Box& picture, double pitch,
                         double full_power)
    : files_before_(file), to_picture_(bed_to_picture), picture_(picture),
      columns_(static_cast<int>(picture.width())), rows_(static_cast<int>(picture.height())),
      half_pitch_(pitch * bed_to_picture.xx / 2), full_power_(full_power) {}

void FilePicture::end_file() {
    if (!std::exchange(file_has_marks_, false))
        return;
    past_ = past_ || files_before_ == 0;
    files_before_ -= past_ ? 0 : 1;
}

bool FilePicture::take_mark(Point from, Point to, const Tool& tool) {
    file_has_marks_ = true;
    if (files_before_ > 0 || past_)
        return false;
    // The moves between lines of engraving would hide the engraving.
    const bool within_engraving = tool.engraving && last_tool_ && last_tool_->engraving;
    if (last_mark_ && *last_mark_ != from && !within_engraving)
        travel.push_back({to_picture_(*last_mark_), to_picture_(from)});
    if (!tool.engraving) {
        if (last_mark_ != from || !last_tool_ || last_tool_->engraving || last_tool_->pen != tool.pen) {
            cuts[tool.pen].push_back({to_picture_(from)});
            starts.push_back(to_picture_(from));
        }
        cuts[tool.pen].back().push_back(to_picture_(to));
    }
    last_mark_ = to;
    last_tool_ = tool;
    return true;
}

void FilePicture::move(Point from, Point to, bool marks, const Tool& tool) {
    if (marks && take_mark(from, to, tool) && tool.engraving)
        burn(from, to, tool);
}

void FilePicture::dwell(Point at, double /*seconds*/, bool fires, const Tool& tool) {
    move(at, at, fires, tool);
}

void FilePicture::sweep(const Sweep& line, const Tool& tool) {
    if (!take_mark(line.from, line.at(line.count), tool))
        return;
    for (int64_t bit = 0; bit < line.count; ++bit) {
        const int64_t first = bit;
        while (bit < line.count && line.fires(bit))
            ++bit;
        if (bit > first)
            burn(line.at(first), line.at(bit), tool);
    }
}

void FilePicture::burn(Point from, Point to, const Tool& tool) {
    std::vector<float>& burnt = burnt_[tool.pen];
    burnt.resize(static_cast<size_t>(columns_) * rows_);
    const Point side = from.y == to.y ? Point{0, half_pitch_} : Point{half_pitch_, 0};
    const Box line = Box::around(to_picture_(from) - picture_.min, to_picture_(to) - picture_.min);
    const Box area = Box{line.min - side, line.max + side}.common({{0, 0}, picture_.max - picture_.min});
    const double strength = full_power_ > 0 ? std::max(0.1, tool.power / full_power_) : 1;
    for (int y = static_cast<int>(area.min.y); y < area.max.y; ++y) {
        const double height = std::min(y + 1.0, area.max.y) - std::max<double>(y, area.min.y);
        for (int x = static_cast<int>(area.min.x); x < area.max.x; ++x)
            burnt[static_cast<size_t>(y) * columns_ + x] += static_cast<float>(
                strength * height * (std::min(x + 1.0, area.max.x) - std::max<double>(x, area.min.x)));
    }
}

Surface FilePicture::engraving(Pen pen) const {
    const std::vector<float>& burnt = burnt_[pen];
    if (burnt.empty())
        return nullptr;
    Surface alpha(cairo_image_surface_create(CAIRO_FORMAT_A8, columns_, rows_));
    const auto stride = static_cast<size_t>(cairo_image_surface_get_stride(alpha.get()));
    unsigned char* pixels = cairo_image_surface_get_data(alpha.get());
    for (size_t i = 0; i < burnt.size(); ++i)
        pixels[i / columns_ * stride + i % columns_] =
            static_cast<unsigned char>(std::llround(255 * std::clamp(burnt[i], 0.0F, 1.0F)));
    cairo_surface_mark_dirty(alpha.get());
    return alpha;
}

} // namespace burin
