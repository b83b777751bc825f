#include "filters/audit/audit.h"

#include "common/messages/text.h"

// A job's figures in words.
namespace burin {
namespace {

std::string span_of(const Layer& layer, double Tool::* setting, int places) {
    const std::string least = decimal(layer.least.*setting, places);
    const std::string most = decimal(layer.most.*setting, places);
    return least == most ? most : least + " to " + most;
}

} // namespace

std::string Layer::describe_settings(const Family& family) const {
    if (most.panel_pen != 0)
        return fmt::format("pen {} of the panel", most.panel_pen);
    std::vector<std::string> parts;
    if (family.laser)
        parts.push_back(
            fmt::format("power {} %", span_of(*this, &Tool::power, family.laser->power_steps >= 10 ? 1 : 0)));
    if (most.force > 0)
        parts.push_back(fmt::format("force {} g", span_of(*this, &Tool::force, 0)));
    if (most.speed > 0)
        parts.push_back(fmt::format("speed {} {}", span_of(*this, &Tool::speed, 1), family.speeds.unit));
    if (most.ppi > 0)
        parts.push_back(span_of(*this, &Tool::ppi, 0) + " PPI");
    return parts.empty() ? "as set on the machine" : joined(parts, ", ");
}

Box Summary::marked() const {
    Box all;
    for (const FileSummary& file : files)
        all.add(file.marked);
    return all;
}

std::string Summary::describe(const Family& family, bool known) const {
    std::vector<std::string> work;
    if (cut_mm > 0)
        work.push_back(spoken_length(cut_mm) + " of cuts");
    if (engraved_mm > 0)
        work.push_back(spoken_length(engraved_mm) + " of engraved lines");
    work.push_back(spoken_length(travel_mm) + " of travel");
    std::vector<std::string> pens;
    for (const FileSummary& file : files) {
        for (const Layer& layer : file.layers) {
            std::string pen =
                fmt::format("{} {}: {}.", known ? pen_names[layer.most.pen] : "It",
                            layer.most.engraving ? "engraves" : "cuts", layer.describe_settings(family));
            if (std::ranges::count(pens, pen) == 0)
                pens.push_back(std::move(pen));
        }
    }
    return fmt::format("{}; estimated time {}. The work is {}. {}", joined(work, ", "), spoken_duration(seconds),
                       spoken_size(marked().width(), marked().height()), joined(pens, " "));
}

std::string Summary::whereabouts(const Family& family) const {
    std::vector<std::string> names;
    std::ranges::transform(files, std::back_inserter(names), &FileSummary::name);
    return fmt::format(fmt::runtime(starts ? family.advice.started : family.advice.delivered), joined(names, ", "));
}

} // namespace burin
