#include "common/families/ruida.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/encoding/grid.h"
#include "filters/encoding/language.h"
#include "filters/ruida/wire.h"
#include "filters/ruida/writer.h"

namespace burin::ruida {
namespace {

int64_t power_code(double percent, const std::string& option) {
    const int64_t code = std::llround(percent * full_power / 100);
    if (code < least_power)
        throw Error(
            "bad-option"_code,
            "{}={} is not off on a Ruida, and may still mark. Use 0.1 or more, or set the pen's mode to Skip.",
            option, decimal(percent, 3));
    return code;
}

LayerSettings layer_of(const Cut& cut, const EncoderSettings& settings) {
    const PenSettings& pen = cut.settings(settings);
    const double least = settings.own<JobSettings>().least_power[cut.pen].value_or(pen.power);
    // A test card has powers of its own.
    if (least > pen.power && !cut.own_settings)
        throw Error("bad-option"_code, "{}={} is above {}={}. Lower it.", pen_option(cut.pen, "MinPower"),
                    decimal(least), pen_option(cut.pen, "Power"), decimal(pen.power));
    const int64_t most = power_code(pen.power, pen_option(cut.pen, "Power"));
    return {cut.pen, std::llround(pen.speed.value_or(0) * 1000),
            std::min(most, power_code(least, pen_option(cut.pen, "MinPower"))), most};
}

LayerSettings layer_of(const Engraving& engraving, const EncoderSettings& settings) {
    const Raster& raster = engraving.raster;
    const int64_t power = power_code(engraving.power(settings),
                                     engrave_option(raster.pen, "Power", settings.engrave.power.has_value()));
    return {raster.pen,  std::llround(engraving.speed(settings) * 1000),
            power,       power,
            raster.axis, settings.engrave.both_ways};
}

bool starts_from_head(const EncoderSettings& settings) {
    return settings.own<JobSettings>().from_head || settings.machine.wrap;
}

/// The layers of a job, which it declares with their bounds before any of its work.
class Layers {
public:
    size_t number_of(const LayerSettings& settings) {
        // No source says how many a controller takes. LightBurn offers 30.
        constexpr size_t most_layers = 32;
        const auto number =
            static_cast<size_t>(std::ranges::find(all, settings, &JobLayer::settings) - all.begin());
        if (number == most_layers)
            throw Error("over-limit"_code,
                        "The job has more than {} combinations of power and speed. Use fewer Levels, or a smaller "
                        "test card.",
                        most_layers);
        if (number == all.size())
            all.push_back({settings, {}});
        return number;
    }

    /// Moves the least corner of all, and of these `corners`, to zero. Returns where it was.
    Steps move_to_zero(std::span<const Steps> corners) {
        Extent whole;
        for (const Steps corner : corners)
            whole.add(corner);
        for (const JobLayer& layer : all)
            whole.add(layer.extent.min);
        for (JobLayer& layer : all)
            layer.extent = {layer.extent.min - whole.min, layer.extent.max - whole.min};
        return whole.min;
    }

    std::vector<JobLayer> all;
};

/// Calls `visit(work, layer, points)` for each cut, and for each run of dots.
template <typename Visit>
void for_each_stroke(const Toolpath& toolpath, const EncoderSettings& settings, Layers& layers, Visit visit) {
    const Grid grid(settings.machine);
    for (const Engraving& engraving : toolpath.engravings)
        for_each_run(engraving, [&, layer = layers.number_of(layer_of(engraving, settings))](Point from, Point to) {
            visit(engraving, layer, std::array{grid.at(from), grid.at(to)});
        });
    for (const Cut& cut : toolpath.cuts)
        visit(cut, layers.number_of(layer_of(cut, settings)), grid.along(cut.path));
}

void encode(const std::vector<Toolpath>& toolpaths, const EncoderSettings& settings, Program& out, Report& report) {
    const MachineSettings& machine = settings.machine;
    const bool from_head = starts_from_head(settings);
    Layers layers;
    for_each_stroke(toolpaths.front(), settings, layers,
                    [&](const auto& /*work*/, size_t layer, std::span<const Steps> points) {
                        for (const Steps point : points)
                            layers.all[layer].extent.add(point);
                    });
    const Steps origin =
        from_head ? layers.move_to_zero(Grid(machine).along(outline(toolpaths.front().anchored()))) : Steps();
    if (from_head)
        report.warn(
            "from-head"_code,
            "The drawing's {} {} corner goes where the head stands, whatever its Position. Burin cannot check "
            "that it, and the run-up beside any engraving, stay on the bed.",
            machine.flip_y ? "bottom" : "top", machine.flip_x ? "right" : "left");
    JobWriter writer(layers.all, from_head, settings, out.bytes);
    for_each_stroke(toolpaths.front(), settings, layers,
                    [&](const auto& work, size_t layer, std::span<const Steps> points) {
                        out.begin(work, settings);
                        writer.select(layer);
                        writer.move_to(points.front() - origin);
                        for (const Steps point : points.subspan(1))
                            writer.cut_to(point - origin);
                    });
    writer.finish();
}

std::string trace(const Path& path, const EncoderSettings& settings) {
    constexpr int64_t speed = 100'000;
    const bool from_head = starts_from_head(settings);
    const std::vector<Steps> points = Grid(settings.machine).along(path);
    Layers layers{{{{Pen::Black, speed, least_power, least_power}, {}}}};
    for (const Steps point : points)
        layers.all[0].extent.add(point);
    const Steps origin = from_head ? layers.move_to_zero(points) : Steps();
    Spool out;
    JobWriter writer(layers.all, from_head, settings, out);
    writer.select(0);
    for (const Steps point : points)
        writer.move_to(point - origin);
    writer.finish();
    return std::string(out.view());
}

} // namespace

extern const Language language{encode, trace, controls};

} // namespace burin::ruida
