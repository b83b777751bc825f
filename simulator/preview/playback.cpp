#include "simulator/preview/playback.h"

#include "filters/audit/decoders/decoder.h"
#include "filters/audit/motion.h"
#include "simulator/preview/file_picture.h"

namespace burin {
namespace {

/// Times each run of one pen's work as the audit does, and shares that out by distance and speed.
class Player : public Observer {
public:
    Player(const PreviewJob& job, size_t file)
        : figures_(job.settings.machine.family->motion), clock_(figures_), wanted_(file),
          half_pitch_(engraving_pitch(job, job.summary.files.at(file)) / 2),
          decoder_(make_decoder(job.settings.machine, *this)), size_(job.bytes.size()) {
        decoder_->follow(job.sections);
        job.bytes.for_each_block([&](std::string_view block) { decoder_->feed(block); });
        decoder_->finish();
        playback.pace.resize(pace_steps + 1, seconds_);
        for (double& share : playback.pace)
            share /= std::max(seconds_, 1e-9);
    }

    Playback playback;

private:
    static constexpr size_t pace_steps = 100;

    void end_file() override {
        settle();
        if (std::exchange(work_, std::nullopt) && file_++ == wanted_)
            for (Playback::Stroke& stroke : playback.strokes)
                for (double* time : {&stroke.begin, &stroke.end})
                    *time -= file_began_;
        file_began_ = seconds_;
    }

    void move(Point from, Point to, bool marks, const Tool& tool) override {
        if (marks)
            mark(from, to, tool);
        else
            effort_ += distance(from, to) / figures_.travel_speed;
        clock_.move(from, to, marks, tool);
    }

    void sweep(const Sweep& line, const Tool& tool) override {
        mark(line.from, line.at(line.count), tool);
        clock_.sweep(line, tool);
    }

    void dwell(Point at, double seconds, bool fires, const Tool& tool) override {
        if (fires)
            mark(at, at, tool);
        clock_.wait(seconds);
    }

    void mark(Point from, Point to, const Tool& tool) {
        const bool new_work = work_ != std::pair(tool.pen, tool.engraving);
        if (new_work)
            settle();
        work_ = {tool.pen, tool.engraving};
        while (uint64_t{playback.pace.size()} * size_ <= uint64_t{decoder_->decoded()} * pace_steps)
            playback.pace.push_back(effort_);
        const double began = effort_;
        effort_ += distance(from, to) /
                   (tool.speed > 0 ? tool.speed * figures_.mm_per_speed_unit : figures_.marking_speed);
        if (file_ != wanted_)
            return;
        std::vector<Playback::Stroke>& strokes = playback.strokes;
        if (tool.engraving) {
            constexpr int rows_together = 8;
            const double row = from.y == to.y ? from.y : from.x;
            Box area = Box::around(from, to).grown(half_pitch_);
            if (new_work || (std::exchange(row_, row) != row && ++rows_ % rows_together == 0))
                strokes.push_back({tool.pen, true, {}, began});
            area.add(bounds(strokes.back().path));
            strokes.back().path = {area.min, area.max};
        } else {
            if (new_work || strokes.back().path.back() != from)
                strokes.push_back({tool.pen, false, {from}, began});
            strokes.back().path.push_back(to);
        }
        strokes.back().end = effort_;
    }

    /// Turns the efforts since the last call into times.
    void settle() {
        const double taken = clock_.take_seconds();
        const auto as_time = [&](double& effort) { effort = seconds_ + taken * effort / std::max(effort_, 1e-9); };
        for (; strokes_timed_ < playback.strokes.size(); ++strokes_timed_) {
            as_time(playback.strokes[strokes_timed_].begin);
            as_time(playback.strokes[strokes_timed_].end);
        }
        for (; pace_timed_ < playback.pace.size(); ++pace_timed_)
            as_time(playback.pace[pace_timed_]);
        seconds_ += taken;
        effort_ = 0;
    }

    const MotionFigures& figures_;
    MotionClock clock_;
    size_t wanted_;
    double half_pitch_;
    std::unique_ptr<Decoder> decoder_;
    size_t size_;
    size_t file_ = 0;
    std::optional<std::pair<Pen, bool>> work_;
    double effort_ = 0;
    double seconds_ = 0;
    double file_began_ = 0;
    size_t strokes_timed_ = 0;
    size_t pace_timed_ = 0;
    double row_ = 0;
    int rows_ = 0;
};

std::vector<Playback::Burn> burns_of(const PreviewJob& job, size_t file, const Box& engraved) {
    constexpr double most_pixels = 4e6;
    constexpr double longest_side = 8000;
    const FileSummary& summary = job.summary.files.at(file);
    const double pitch = engraving_pitch(job, summary);
    const double scale = std::min({1 / pitch, std::sqrt(most_pixels / engraved.area()),
                                   longest_side / std::max(engraved.width(), engraved.height())});
    const Point pixels{std::ceil(engraved.width() * scale), std::ceil(engraved.height() * scale)};
    FilePicture marks(file, Affine::shift(engraved.min * -1).then(Affine::scale(scale, scale)), {{0, 0}, pixels},
                      pitch, full_power(summary));
    replay(job.bytes, job.sections, job.settings.machine, marks);
    std::vector<Playback::Burn> burns;
    for (const Pen pen : all_pens)
        if (const Surface alpha = marks.engraving(pen))
            burns.push_back({pen, {engraved.min, engraved.min + pixels * (1 / scale)}, png_of(alpha.get())});
    return burns;
}

} // namespace

Playback play(const PreviewJob& job, size_t file) {
    Playback playback = std::move(Player(job, file).playback);
    Box engraved;
    for (const Playback::Stroke& stroke : playback.strokes)
        if (stroke.engraving)
            engraved.add(bounds(stroke.path));
    if (!engraved.empty())
        playback.burns = burns_of(job, file, engraved);
    return playback;
}

std::string png_of(const Image& image) {
    const Surface surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, image.width, image.height));
    Canvas(surface.get()).image(image, {});
    return png_of(surface.get());
}

} // namespace burin
