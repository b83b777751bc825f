#include "common/families/epilog.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/encoding/grid.h"
#include "filters/encoding/language.h"
#include "filters/epilog/rows.h"

// Each part is as the vendor's Windows driver writes it.
namespace burin::epilog {
namespace {

struct Beam {
    int64_t power = 0;
    int64_t speed = 0;

    friend bool operator==(Beam, Beam) = default;
};

/// Rounding must not lift it over the limit.
int64_t whole_power(double percent, const ToolSettings& settings) {
    return std::min<int64_t>(std::llround(percent), static_cast<int64_t>(settings.machine.power_limit));
}

Beam engraving_beam(const Engraving& engraving, const ToolSettings& settings) {
    return {whole_power(engraving.power(settings), settings), std::llround(engraving.speed(settings))};
}

std::string job_name(std::string_view title, const std::string& suffix) {
    constexpr size_t longest = 40;
    std::string name;
    for (const char c : title)
        if (c >= ' ' && c <= '~' && !contains("\"@%=", {&c, 1}))
            name += c;
    name = trimmed(trimmed(name).substr(0, longest));
    return (name.empty() ? "Burin" : name) + suffix;
}

class JobWriter {
public:
    /// `raster` is what the whole job engraves with.
    JobWriter(const EncoderSettings& settings, const std::string& name, Beam raster, bool autofocus, Spool& out)
        : settings_(settings), out_(out), columns_(dots_in(settings.machine.bed_width)),
          rows_(dots_in(settings.machine.bed_height)) {
        out_.print("\x1B%-12345X@PJL JOB NAME={}\r\n\x1B"
                   "E@PJL ENTER LANGUAGE=PCL \r\n",
                   name);
        out_.print("\x1B&y{0:d}A\x1B&y0C\x1B&y0Z\x1B&l0U\x1B&l0Z\x1B&u{1}D\x1B*p0X\x1B*p0Y\x1B*t{1}R", autofocus,
                   std::llround(settings.engrave.dpi));
        out_.print("\x1B*r0F\x1B&y{}P\x1B&z{}S\x1B&z2A\x1B*r{}T\x1B*r{}S\x1B*b2M", raster.power, raster.speed,
                   rows_, columns_);
    }

    /// A job without engraving has an empty block, which one source holds to be needed.
    void engrave(const std::vector<Engraving>& engravings) {
        write_rows(engravings, settings_.engrave, columns_, rows_, out_);
    }

    void select(Beam beam, int frequency) {
        const std::string commands = fmt::format("YP{:03};ZS{:03};XR{};", beam.power, beam.speed, frequency);
        if (in_use_.empty())
            out_.print("\x1B%1BIN;{}LT", commands);
        else if (commands != in_use_)
            out_.append(commands);
        in_use_ = commands;
    }

    void move_to(Point place) {
        head_ = dot_at(place);
        out_.print("PU{},{};", head_.x, head_.y);
    }

    void cut(const Path& path) {
        // The vendor's longest list has 1423 points.
        constexpr size_t longest_list = 1000;
        move_to(path.front());
        size_t count = 0;
        for (const Point& place : std::span(path).subspan(1))
            if (const Steps dot = dot_at(place);
                std::exchange(head_, dot) != dot || (count == 0 && &place == &path.back())) {
                out_.print("{}{},{}", count == 0 ? "PD" : count % longest_list == 0 ? ";PD" : ",", dot.x, dot.y);
                ++count;
            }
        out_.append(";");
    }

    void close() {
        constexpr size_t padding = 4092;
        out_.print("{}\x1B%1BPU\x1B"
                   "E\x1B%-12345X@PJL EOJ \r\n{}{}",
                   in_use_.empty() ? "" : "\x1B%0B", std::string(padding, ' '),
                   settings_.machine.own<Installation>().zing ? "Zing" : "Mini");
    }

private:
    int64_t dots_in(double mm) const {
        return static_cast<int64_t>(mm * settings_.engrave.dpi / mm_per_inch + 1e-6);
    }

    Steps dot_at(Point place) const {
        const Point dots = place * (settings_.engrave.dpi / mm_per_inch);
        return {std::clamp<int64_t>(whole_steps(dots.x), 0, columns_ - 1),
                std::clamp<int64_t>(whole_steps(dots.y), 0, rows_ - 1)};
    }

    const EncoderSettings& settings_;
    Spool& out_;
    int64_t columns_;
    int64_t rows_;
    std::string in_use_;
    Steps head_;
};

void check_engraving(const Toolpath& toolpath, const EncoderSettings& settings) {
    const EngraveSettings& engrave = settings.engrave;
    const auto require = [](bool holds, const char* option, const char* value, const char* what) {
        if (!holds)
            throw Error("bad-option"_code, Cure{{option, value}}, "An Epilog job cannot {}. Use {}={}.", what,
                        option, value);
    };
    require(engrave.mode == EngraveMode::Flat, "EngraveMode", "Flat", "vary the power of its engraving");
    require(engrave.axis == Axis::X, "ScanAxis", "X", "sweep along the height");
    require(engrave.scan_offset == 0, "ScanOffset", "0", "shift its return sweeps; the laser's panel does that");
    const Engraving& first = toolpath.engravings.front();
    for (const Engraving& engraving : toolpath.engravings) {
        const Pen pen = engraving.raster.pen;
        if (settings.pens[pen].passes > 1)
            throw Error(
                "bad-option"_code,
                "An Epilog job engraves once. Set {}=1, and run the job again at the laser for each further pass.",
                pen_option(pen, "Passes"));
        if (const Beam beam = engraving_beam(first, settings); engraving_beam(engraving, settings) != beam) {
            const Cure cure{{"EngravePower", std::to_string(beam.power)},
                            {"EngraveSpeed", std::to_string(beam.speed)}};
            throw Error("bad-option"_code, cure,
                        "An Epilog job has one power and one speed for all its engraving, but {} and {} differ. "
                        "Use {}, or print a job for each, with the other's mode at Skip.",
                        pen_names[first.raster.pen], pen_names[pen], spelt(cure));
        }
    }
}

void encode_page(const Toolpath& toolpath, const EncoderSettings& settings, const std::string& name, Program& out,
                 Report& report) {
    const auto& own = settings.own<JobSettings>();
    Beam raster{0, std::llround(family.speeds.engraving)};
    if (!toolpath.engravings.empty()) {
        check_engraving(toolpath, settings);
        const Pen pen = toolpath.engravings.front().raster.pen;
        raster = engraving_beam(toolpath.engravings.front(), settings);
        warn_if_rounded(report, engrave_option(pen, "Power", settings.engrave.power.has_value()),
                        settings.engrave_power(pen), static_cast<double>(raster.power));
        warn_if_rounded(report, engrave_option(pen, "Speed", settings.engrave.speed.has_value()),
                        settings.engrave_speed(pen), static_cast<double>(raster.speed));
        out.begin(toolpath.engravings.front(), settings);
    }
    JobWriter job(settings, name, raster, own.autofocus, out.bytes);
    job.engrave(toolpath.engravings);
    for (const Cut& cut : toolpath.cuts) {
        const PenSettings& pen = cut.settings(settings);
        const Beam beam{whole_power(pen.power, settings), std::llround(pen.speed.value_or(0))};
        warn_if_rounded(report, pen_option(cut.pen, "Power"), pen.power, static_cast<double>(beam.power));
        warn_if_rounded(report, pen_option(cut.pen, "Speed"), pen.speed.value_or(0),
                        static_cast<double>(beam.speed));
        out.begin(cut, settings);
        job.select(beam, own.frequency[cut.pen]);
        job.cut(cut.path);
    }
    job.close();
}

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    constexpr double coarse = 300;
    for (const Toolpath& toolpath : toolpaths) {
        encode_page(toolpath, settings,
                    job_name(settings.title, toolpaths.size() > 1 ? fmt::format(" {}", toolpath.page_number) : ""),
                    out, report);
        if (!toolpath.cuts.empty() && settings.engrave.dpi < coarse)
            report.note("value-rounded"_code, "Cuts follow the dots of Resolution={}, which are {} mm apart.",
                        decimal(settings.engrave.dpi), decimal(mm_per_inch / settings.engrave.dpi));
    }
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    const Beam dark{0, 100};
    Spool out;
    JobWriter job(settings, "Outline", dark, false, out);
    job.engrave({});
    job.select(dark, settings.own<JobSettings>().frequency[Pen::Red]);
    for (const Point point : path)
        job.move_to(point);
    job.close();
    return std::string(out.view());
}

std::vector<Control> controls() {
    return {{"stop", "", "End a transfer. The language has no command that stops the laser.",
             [](const Call&) { return Answer(); }}};
}

} // namespace

extern const Language language{encode, trace, controls};

} // namespace burin::epilog
