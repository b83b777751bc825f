#include "tests/support/jobs.h"

#include "common/geometry/units.h"
#include "common/system/files.h"
#include "ppd/options/configure.h"

namespace burin::test {
namespace {

class Recorder : public Observer {
public:
    explicit Recorder(Result& result) : result_(result) {}

private:
    void move(Point from, Point to, bool marks, const Tool& tool) override {
        std::vector<Trace>& traces = tool.engraving ? result_.burns : result_.cuts;
        // A Ruida takes a run of dots in several steps.
        const bool runs_on = marks && tool.engraving && marking_ && !traces.empty() &&
                             traces.back().tool.pen == tool.pen && traces.back().tool.power == tool.power &&
                             dot(to - from, from - traces.back().path[0]) > 0;
        if (runs_on)
            traces.back().path.pop_back();
        else if (marks && (!marking_ || traces.empty() || traces.back().tool.pen != tool.pen || tool.engraving))
            traces.push_back({{from}, tool});
        if (marks)
            traces.back().path.push_back(to);
        marking_ = marks;
        result_.head = to;
    }

    void sweep(const Sweep& line, const Tool& tool) override {
        for (int64_t bit = 0; bit < line.count; ++bit)
            if (line.fires(bit) && bit > 0 && line.fires(bit - 1))
                result_.burns.back().path[1] = line.at(bit + 1);
            else if (line.fires(bit))
                result_.burns.push_back({{line.at(bit), line.at(bit + 1)}, tool});
    }

    Result& result_;
    bool marking_ = false;
};

Box dots_of(const Trace& burn, double pitch) {
    const Point side = burn.path[0].y == burn.path[1].y ? Point{0, pitch / 2} : Point{pitch / 2, 0};
    return {bounds(burn.path).min - side, bounds(burn.path).max + side};
}

Settings settings_with(std::string_view model, const std::string& options, Report& report,
                       const OptionValues& defaults = {}) {
    OptionValues values;
    for (const std::string& option : split(trimmed(options), ' '))
        if (!option.empty())
            values.emplace_back(option.substr(0, option.find('=')), option.substr(option.find('=') + 1));
    return configure({&find_model(model), defaults}, values, Origin::Owner, report);
}

} // namespace

Paths Result::paths() const {
    Paths all;
    for (const Trace& cut : cuts)
        all.push_back(cut.path);
    return all;
}

std::string Result::codes(Level level) const {
    std::vector<std::string> names;
    for (const Notice& notice : notices)
        if (notice.level == level)
            names.emplace_back(notice.code.name);
    return joined(names, " ");
}

PerPen<double> Result::cut_by_pen() const {
    PerPen<double> lengths;
    for (const Trace& cut : cuts)
        lengths[cut.tool.pen] += length(cut.path);
    return lengths;
}

Box Result::burnt_box() const {
    Box box;
    for (const Trace& burn : burns)
        box.add(dots_of(burn, pitch));
    return box;
}

double Result::burnt_area(const Box& area) const {
    double sum = 0;
    for (const Trace& burn : burns)
        if (const Box part = dots_of(burn, pitch).common(area); !part.empty())
            sum += part.width() * part.height();
    return sum;
}

Settings settings_for(std::string_view model, const std::string& options) {
    Report report;
    return settings_with(model, options, report);
}

Result result_of(Job job, const Settings& settings) {
    Result result{std::string(job.program.bytes.view()), {}, job.summary};
    result.pitch = mm_per_inch / std::max(1.0, settings.engrave.dpi);
    result.pages = job.pages;
    Recorder recorder(result);
    replay(job.program.bytes, job.program.sections, settings.machine, recorder);
    return result;
}

Result run_job(std::string_view model, const std::string& document, const std::string& options) {
    Report report;
    Settings settings = settings_with(model, options, report);
    settings.title = "TEST";
    Result result = result_of(convert(document, settings, report), settings);
    result.warnings = joined(report.texts(), "\n");
    result.notices = report.notices();
    return result;
}

std::vector<Notice> notices_of(std::string_view model, const std::string& document, const std::string& options,
                               const OptionValues& defaults) {
    Report report;
    try {
        convert(document, settings_with(model, options, report, defaults), report);
    } catch (const Error& error) {
        report.add(error.notice());
    }
    return report.notices();
}

std::string fixture(const std::string& name) {
    return read_file(BURIN_SOURCE "/tests/fixtures/" + name, 1U << 20U);
}

Result decode(std::string_view model, std::string_view bytes, const std::string& options) {
    const Settings settings = settings_for(model, options);
    return result_of(job_of_bytes(bytes, settings), settings);
}

std::string error_of(const std::function<void()>& work) {
    try {
        work();
    } catch (const Error& error) {
        return error.what();
    }
    ADD_FAILURE() << "It was not refused.";
    return {};
}

std::string refusal(std::string_view model, const std::string& document, const std::string& options) {
    return error_of([&] { run_job(model, document, options); });
}

testing::AssertionResult near(const Box& found, const Box& wanted, double tolerance) {
    if (!found.empty() && wanted.grown(tolerance).contains(found) && found.grown(tolerance).contains(wanted))
        return testing::AssertionSuccess();
    return testing::AssertionFailure() << fmt::format("the box is {:.3f},{:.3f} to {:.3f},{:.3f}", found.min.x,
                                                      found.min.y, found.max.x, found.max.y);
}

double distance_to(Point point, const Paths& paths) {
    double least = Box::infinity;
    for (const Path& path : paths)
        for (size_t i = 1; i < path.size(); ++i)
            least = std::min(least, distance_to_segment(point, path[i - 1], path[i]));
    return least;
}

double furthest(const Paths& some, const Paths& others) {
    std::vector<std::pair<Point, Point>> segments;
    for (const Path& path : others)
        for (size_t i = 1; i < path.size(); ++i)
            segments.emplace_back(path[i - 1], path[i]);
    double most = 0;
    size_t last = 0;
    // Any segment that is near enough settles a point, and the last point's is the likeliest.
    const auto measure = [&](Point point) {
        double least = Box::infinity;
        for (size_t tried = 0, first = last; tried < segments.size() && least > most; ++tried) {
            const size_t at = (first + tried) % segments.size();
            if (const double away = distance_to_segment(point, segments[at].first, segments[at].second);
                away < least)
                std::tie(least, last) = std::pair(away, at);
        }
        most = std::max(most, least);
    };
    for (const Path& path : some)
        for (size_t i = 1; i < path.size(); ++i)
            for (const double share : {0.0, 0.2, 0.5, 0.8, 1.0})
                measure(between(path[i - 1], path[i], share));
    return most;
}

size_t count_of(std::string_view text, std::string_view part) {
    size_t count = 0;
    for (size_t at = text.find(part); at != std::string_view::npos; at = text.find(part, at + part.size()))
        ++count;
    return count;
}

std::string replaced(std::string text, std::string_view part, std::string_view with) {
    EXPECT_THAT(text, HasSubstr(std::string(part)));
    for (size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + with.size()))
        text.replace(at, part.size(), with);
    return text;
}

std::string square_lines() {
    return hairlines({outline(square_box)});
}

std::string square_pdf() {
    return pdf(square_lines());
}

} // namespace burin::test
