#include "simulator/preview/sheet.h"

#include "common/messages/text.h"
#include "simulator/preview/file_picture.h"

namespace burin {
namespace {

constexpr Point result_size{1400, 900};
constexpr Box original_area{{1400, 40}, {2244, 884}};
constexpr Box work_area{{56, 40}, {1016, 884}};
constexpr Box overview_area{{1040, 84}, {1380, 254}};
constexpr double panel_left = overview_area.min.x;
constexpr double panel_width = 340;

constexpr Rgb white{255, 255, 255};
constexpr Rgb off_bed{226, 228, 231};
constexpr Rgb grid_line{240, 241, 243};
constexpr Rgb faint{112, 118, 126};
constexpr Rgb travel_line{168, 174, 182};
constexpr Rgb ink{32, 34, 38};
constexpr Rgb warning_ink{150, 84, 0};
constexpr Rgb doubt_ink{186, 26, 26};

/// Pure yellow, green and cyan are hard to see on white.
Rgb shown(Pen pen) {
    switch (pen) {
    case Pen::Green: return {0, 180, 0};
    case Pen::Yellow: return {214, 190, 0};
    case Pen::Cyan: return {0, 190, 210};
    default: return pen_colours[pen];
    }
}

Affine fitting(const Box& content, const Box& area) {
    const double scale = std::min(area.width() / content.width(), area.height() / content.height());
    return Affine::shift(content.centre() * -1)
        .then(Affine::scale(scale, scale))
        .then(Affine::shift(area.centre()));
}

bool shows_originals(const PreviewJob& job) {
    return !job.pages.empty() && job.pages[0].original;
}

class Sheet {
public:
    Sheet(Canvas& canvas, const PreviewJob& job, size_t index)
        : canvas_(canvas), job_(job), machine_(job.settings.machine), index_(index),
          file_(job.summary.files.at(index)),
          to_picture_(fitting(file_.marked.grown(1 + 0.04 * std::max(file_.marked.width(), file_.marked.height())),
                              work_area)) {}

    void draw() {
        canvas_.fill({{0, 0}, sheet_size(job_)}, white);
        canvas_.fill(work_area, off_bed);
        canvas_.fill(to_picture_(machine_.bed()).common(work_area), white);
        draw_rulers();
        canvas_.clip(work_area);
        draw_marks();
        canvas_.unclip();
        canvas_.stroke({outline(work_area)}, faint, 1);
        draw_heading();
        draw_overview();
        draw_notices(draw_legend(overview_area.max.y + 60));
        if (shows_originals(job_))
            draw_originals();
    }

private:
    void draw_rulers() {
        constexpr double least_spacing = 55;
        double step = 0.1;
        for (size_t i = 0; step * to_picture_.xx < least_spacing; ++i)
            step *= i % 3 == 1 ? 2.5 : 2;
        const Box seen = to_picture_.inverse()(work_area).common(machine_.bed());
        const Box bed = to_picture_(seen);
        constexpr int ticks_per_label = 5;
        const auto ticks = [&](double from, double to, auto draw_tick) {
            const double spacing = step / ticks_per_label;
            for (int64_t tick = std::llround(std::ceil(from / spacing)); static_cast<double>(tick) * spacing <= to;
                 ++tick)
                draw_tick(static_cast<double>(tick) * spacing, tick % ticks_per_label == 0);
        };
        ticks(seen.min.x, seen.max.x, [&](double mm, bool labelled) {
            const double x = to_picture_(Point{mm, 0}).x;
            canvas_.stroke({{{x, work_area.min.y}, {x, work_area.min.y - (labelled ? 9 : 4)}}}, faint, 1);
            if (labelled) {
                canvas_.stroke({{{x, bed.min.y}, {x, bed.max.y}}}, grid_line, 1);
                canvas_.text(decimal(mm), {x, work_area.min.y - 14}, 12, faint, Canvas::Align::Centre);
            }
        });
        ticks(seen.min.y, seen.max.y, [&](double mm, bool labelled) {
            const double y = to_picture_(Point{0, mm}).y;
            canvas_.stroke({{{work_area.min.x, y}, {work_area.min.x - (labelled ? 9 : 4), y}}}, faint, 1);
            if (labelled) {
                canvas_.stroke({{{bed.min.x, y}, {bed.max.x, y}}}, grid_line, 1);
                canvas_.text(decimal(mm), {work_area.min.x - 12, y + 4}, 12, faint, Canvas::Align::Right);
            }
        });
        canvas_.text("mm", {12, 18}, 12, faint);
    }

    void draw_marks() {
        FilePicture marks(index_, to_picture_, work_area, engraving_pitch(job_, file_), full_power(file_));
        replay(job_.bytes, job_.sections, machine_, marks);
        for (const Pen pen : all_pens)
            if (const Surface alpha = marks.engraving(pen))
                canvas_.stencil(alpha.get(), work_area, shown(pen));
        canvas_.stroke(marks.travel, travel_line, 0.8, true);
        for (const Pen pen : all_pens)
            canvas_.stroke(marks.cuts[pen], shown(pen), 1.5);
        constexpr size_t most_numbers = 40;
        const size_t every = (marks.starts.size() + most_numbers - 1) / most_numbers;
        for (size_t i = 0; i < marks.starts.size(); i += every) {
            canvas_.dot(marks.starts[i], 2.5, faint);
            canvas_.text(std::to_string(i + 1), marks.starts[i] + Point{4, -5}, 11, faint);
        }
    }

    void draw_heading() {
        canvas_.text(printable(job_.settings.title.empty() ? file_.name : job_.settings.title, 32),
                     {panel_left, 44}, 17, ink, Canvas::Align::Left, true);
        const size_t count = job_.summary.files.size();
        canvas_.text(machine_.model + (count > 1 ? fmt::format(", file {} of {}", index_ + 1, count) : ""),
                     {panel_left, 66}, 13, faint);
    }

    void draw_overview() {
        Box bed = machine_.bed();
        if (machine_.family->knife)
            bed.max.y = std::min(bed.max.y, std::max(file_.marked.max.y * 1.1, bed.max.x / 2));
        const Affine to_overview = fitting(bed, overview_area);
        canvas_.fill(to_overview(file_.marked).grown(0.5), travel_line);
        canvas_.stroke({outline(to_overview(bed))}, faint, 1);
        const Box& work = file_.marked;
        canvas_.paragraph(fmt::format("{} x {} mm at {}, {} on the {}", decimal(work.width(), 1),
                                      decimal(work.height(), 1), decimal(work.min.x, 1), decimal(work.min.y, 1),
                                      machine_.family->knife ? decimal(bed.max.x, 0) + " mm roll"
                                                             : fmt::format("{} x {} mm bed", decimal(bed.max.x, 0),
                                                                           decimal(bed.max.y, 0))),
                          {panel_left, overview_area.max.y + 20}, panel_width, 12, faint);
    }

    double draw_legend(double y) {
        const bool crowded = file_.layers.size() > all_pens.size();
        const double size = crowded ? 10 : 13;
        for (const Layer& layer : file_.layers) {
            const Pen pen = layer.most.pen;
            canvas_.fill({{panel_left, y - (layer.most.engraving ? 11 : 6)},
                          {panel_left + 18, y - (layer.most.engraving ? -1 : 4)}},
                         shown(pen));
            const int passes = !job_.from_drawing ? 1 : job_.settings.pens[pen].passes;
            canvas_.text(fmt::format("{} {} {}, {}", !job_.from_drawing ? "This setting" : pen_names[pen],
                                     layer.most.engraving ? "engraves" : "cuts", spoken_length(layer.length),
                                     spoken_duration(layer.seconds)),
                         {panel_left + 26, y}, size, ink);
            y = canvas_.paragraph(layer.describe_settings(*machine_.family) +
                                      (passes > 1 ? fmt::format(", {} passes", passes) : ""),
                                  {panel_left + 26, y + size * 1.25}, panel_width - 26, size - 1, faint) +
                (crowded ? 0 : 6);
        }
        canvas_.stroke({{{panel_left, y - 4}, {panel_left + 18, y - 4}}}, travel_line, 1, true);
        canvas_.text("Travel; numbers give the order of cuts", {panel_left + 26, y}, 12, faint);
        canvas_.text("About " + spoken_duration(file_.seconds), {panel_left, y + 34}, 17, ink, Canvas::Align::Left,
                     true);
        return canvas_.paragraph(fmt::format("Assumes {}.", job_.summary.assumed), {panel_left, y + 54},
                                 panel_width, 12, faint) +
               12;
    }

    void draw_notices(double y) {
        constexpr double last_start = result_size.y - 100;
        for (size_t i = 0; i < job_.notices.size(); ++i) {
            if (y > last_start) {
                canvas_.text("And " + counted(job_.notices.size() - i, "more notice"), {panel_left, y}, 12,
                             warning_ink);
                return;
            }
            const Level level = job_.notices[i].level;
            y = canvas_.paragraph(job_.notices[i].text, {panel_left, y}, panel_width, 12,
                                  level == Level::Note      ? faint
                                  : level == Level::Warning ? warning_ink
                                                            : doubt_ink) +
                6;
        }
    }

    /// A laser's file has one page, and a roll has them all.
    void draw_originals() {
        const std::span pages =
            job_.pages.size() == job_.summary.files.size() ? job_.pages.subspan(index_, 1) : job_.pages;
        canvas_.text(pages.size() == 1 ? fmt::format("Page {}, as its author sees it", pages[0].number)
                                       : "The pages, as their author sees them",
                     original_area.min - Point{0, 14}, 12, faint);
        canvas_.fill(original_area, off_bed);
        const auto across = static_cast<size_t>(std::ceil(std::sqrt(pages.size())));
        const double side = original_area.width() / static_cast<double>(across);
        for (size_t i = 0; i < pages.size(); ++i) {
            const size_t row = i / across;
            const Point corner =
                original_area.min + Point{static_cast<double>(i % across), static_cast<double>(row)} * side;
            const Image& image = *pages[i].original;
            const Affine upright = Affine::turn(heading(90.0 * pages[i].quarter_turns));
            canvas_.image(image, upright.then(fitting(upright(Box{{0, 0}, {1.0 * image.width, 1.0 * image.height}}),
                                                      Box{corner, corner + Point{side, side}}.grown(-6))));
        }
        canvas_.stroke({outline(original_area)}, faint, 1);
    }

    Canvas& canvas_;
    const PreviewJob& job_;
    const MachineSettings& machine_;
    size_t index_;
    const FileSummary& file_;
    Affine to_picture_;
};

} // namespace

Point sheet_size(const PreviewJob& job) {
    return {shows_originals(job) ? original_area.max.x + 16 : result_size.x, result_size.y};
}

void draw_sheet(Canvas& canvas, const PreviewJob& job, size_t file) {
    Sheet(canvas, job, file).draw();
}

} // namespace burin
