#include "filters/figures.h"

#include <nlohmann/json.hpp>

namespace burin {

Json as_json(const Box& box) {
    return {hundredths(box.min.x), hundredths(box.min.y), hundredths(box.max.x), hundredths(box.max.y)};
}

Json as_json(const FileSummary& file, const Family& family) {
    Json layers = Json::array();
    for (const Layer& layer : file.layers)
        layers.push_back({{"pen", pen_names[layer.most.pen]},
                          {"engraves", layer.most.engraving},
                          {"mm", hundredths(layer.length)},
                          {"seconds", hundredths(layer.seconds)},
                          {"settings", layer.describe_settings(family)}});
    return {{"name", file.name},
            {"bounds_mm", as_json(file.marked)},
            {"layers", layers},
            {"seconds", hundredths(file.seconds)}};
}

Json as_json(const Job& job, const Settings& settings, const Report& report) {
    Json files = Json::array();
    for (const FileSummary& file : job.summary.files)
        files.push_back(as_json(file, *settings.machine.family));
    Json all{{"model", settings.machine.model},
             {"cut_mm", hundredths(job.summary.cut_mm)},
             {"engrave_mm", hundredths(job.summary.engraved_mm)},
             {"travel_mm", hundredths(job.summary.travel_mm)},
             {"seconds", hundredths(job.summary.seconds)},
             {"assumes", job.summary.assumed},
             {"bytes", job.program.bytes.size()},
             {"files", files},
             {"warnings", report.texts()},
             {"notices", as_json(report.notices())}};
    if (const auto& facts = job.document)
        all["document"] = {{"format", facts->format},
                           {"pages", facts->pages},
                           {"title", facts->title},
                           {"creator", facts->creator},
                           {"producer", facts->producer}};
    return all;
}

} // namespace burin
