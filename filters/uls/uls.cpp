#include "filters/uls/uls.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/encoding/grid.h"
#include "filters/encoding/plotter.h"

namespace burin::uls {
namespace {

constexpr char esc = '\x1B';
constexpr char initialise = 'Z';
constexpr char id_byte = 'x';
constexpr char job_title = 't';
constexpr char vector_mode = 'U';
constexpr char set_ppi = 's';
constexpr char set_speed = 'v';
constexpr char set_power = 'p';
constexpr char air_assist = 'a';
constexpr char end_of_file = 'e';
constexpr int64_t air_high = 2;
constexpr double speed_per_percent = 648;
constexpr double power_per_percent = 320;
constexpr double ppi_per_unit = 10;

/// Pen 0, as the laser takes it.
struct Beam {
    int64_t ppi = -1, speed = -1, power = -1;
};

class FileWriter {
public:
    FileWriter(const EncoderSettings& settings, const std::string& title, Spool& out)
        // Read literally, ULS's document has PDx,y; move with the beam off. This form fires on either reading.
        : pen(out, PlotterPen::Form::Spelt), settings_(settings), out_(out) {
        escape(initialise);
        if (settings.own<JobSettings>().id_byte)
            escape(id_byte, {std::llround(*settings.own<JobSettings>().id_byte)});
        out_.print("{}{}{}~;IN;DF;PS0;DT~", esc, job_title, title);
        escape(vector_mode);
    }

    void select(Pen colour, double power, double speed, int ppi) {
        const int wanted = settings_.own<JobSettings>().panel_pens ? static_cast<int>(colour) + 1 : 0;
        const bool first = selected_ < 0;
        if (wanted != selected_) {
            pen.lift();
            out_.print("SP{};", selected_ = wanted);
        }
        if (wanted == 0)
            set_beam({std::llround(ppi / ppi_per_unit), std::llround(speed * speed_per_percent),
                      std::llround(power * power_per_percent)});
        if (first && settings_.air_assist)
            escape(air_assist, {air_high});
    }

    void close() {
        pen.lift();
        escape(end_of_file);
    }

    PlotterPen pen;

private:
    void escape(char command, std::initializer_list<int64_t> parameters = {}) {
        std::string bytes{esc, command};
        for (const int64_t parameter : parameters)
            bytes += static_cast<char>(parameter);
        out_.append(bytes);
    }

    void set_beam(const Beam& beam) {
        if (std::tie(beam.ppi, beam.speed, beam.power) == std::tie(beam_.ppi, beam_.speed, beam_.power))
            return;
        pen.lift();
        escape(set_ppi, {beam.ppi});
        escape(set_speed, {beam.speed / 256, beam.speed % 256});
        escape(set_power, {beam.power / 256, beam.power % 256});
        beam_ = beam;
    }

    const EncoderSettings& settings_;
    Spool& out_;
    Beam beam_;
    int selected_ = -1;
};

void check_panel_pens(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings) {
    if (!settings.own<JobSettings>().panel_pens)
        return;
    if (settings.machine.power_limit < 100)
        throw Error(
            "power-limit"_code, Cure{{"PanelPens", "False"}},
            "PanelPens would get round the PowerLimit of {} %, because the panel sets the power. Print without it.",
            decimal(settings.machine.power_limit));
    for (const Toolpath& toolpath : toolpaths)
        if (std::ranges::any_of(toolpath.engravings,
                                [](const Engraving& each) { return each.raster.strength != 1; }) ||
            std::ranges::any_of(toolpath.cuts, [](const Cut& cut) { return cut.own_settings != nullptr; }))
            throw Error("bad-option"_code, Cure{{"PanelPens", "False"}},
                        "This job varies the power, which PanelPens leaves to the panel. Use PanelPens=False.");
}

void encode_page(const Toolpath& toolpath, const EncoderSettings& settings, const std::string& title, Program& out,
                 Report& report) {
    const Grid grid(settings.machine);
    FileWriter file(settings, title, out.bytes);
    const auto select = [&](Pen pen, double power, double speed, int ppi) {
        if (ppi % 10 != 0 && !settings.own<JobSettings>().panel_pens)
            warn_if_rounded(report, pen_option(pen, "PPI"), ppi, std::round(ppi / ppi_per_unit) * ppi_per_unit);
        file.select(pen, power, speed, ppi);
    };
    for (const Engraving& engraving : toolpath.engravings) {
        const Pen pen = engraving.raster.pen;
        out.begin(engraving, settings);
        select(pen, engraving.power(settings), engraving.speed(settings), settings.pens[pen].ppi);
        for_each_run(engraving,
                     [&](Point from, Point to) { file.pen.draw(std::array{grid.at(from), grid.at(to)}); });
    }
    for (const Cut& cut : toolpath.cuts) {
        const PenSettings& pen = cut.settings(settings);
        out.begin(cut, settings);
        select(cut.pen, pen.power, pen.speed.value_or(0), pen.ppi);
        file.pen.draw(grid.along(cut.path));
    }
    file.close();
}

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    for (const Toolpath& toolpath : toolpaths) {

        const std::string suffix = toolpaths.size() > 1 ? fmt::format(" p{}", toolpath.page_number) : "";
        encode_page(toolpath, settings, display_title(settings.title, suffix), out, report);
    }
    constexpr double megabyte = 1 << 20U;
    // An M-360's, by one owner's account.
    constexpr double known_buffer = 16;
    if (const double size = static_cast<double>(out.bytes.size()) / megabyte; size > known_buffer)
        report.warn("large-job"_code,
                    "The job is {} MB. If the laser does not list it, its buffer is too small: clear the buffer "
                    "and lower the Resolution.",
                    decimal(size, 1));
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    EncoderSettings dark = settings;
    std::any_cast<JobSettings&>(dark.of_family).panel_pens = dark.air_assist = false;
    Spool out;
    FileWriter file(dark, "Outline", out);
    // Every job sets pen 0. This one never lowers it, and leaves it at no power.
    constexpr double speed = 20;
    constexpr int ppi = 10;
    file.select(Pen::Black, 0, speed, ppi);
    for (const Steps point : Grid(settings.machine).along(path))
        file.pen.move_to(point);
    file.close();
    return std::string(out.view());
}

std::vector<Control> controls() {
    return {{"stop", "", "End a transfer. The language has no command that stops the laser.",
             [](const Call&) { return Answer(); }}};
}

} // namespace

const Language language{encode, trace, controls, check_panel_pens};

std::string display_title(std::string_view title, std::string_view suffix) {
    constexpr size_t longest = 15;
    std::string safe;
    for (const char c : title)
        if (c >= ' ' && c < '~' && c != ';')
            safe += c;
    safe = trimmed(trimmed(safe).substr(0, longest - suffix.size()));
    return (safe.empty() ? "Burin" : safe) + std::string(suffix);
}

} // namespace burin::uls
