#include "workshop/api/job.h"

#include "common/messages/text.h"
#include "filters/figures.h"
#include "rasterizer/document.h"
#include "simulator/preview/playback.h"
#include "workshop/api/machines.h"

#include <cups/http.h>
#include <nlohmann/json.hpp>

namespace burin::workshop {
namespace {

std::string base64(const void* data, size_t size) {
    std::string text((size + 2) / 3 * 4 + 1, 0);
    httpEncode64_2(text.data(), static_cast<int>(text.size()), static_cast<const char*>(data),
                   static_cast<int>(size));
    text.pop_back();
    return text;
}

std::string picture_url(const std::string& png) {
    return "data:image/png;base64," + base64(png.data(), png.size());
}

Json as_object(const OptionValues& options) {
    Json object = Json::object();
    for (const auto& [name, value] : options)
        object[name] = value;
    return object;
}

Json sheet_of(const Job& part, size_t file, const Settings& settings) {
    const Playback playback =
        play({part.program.bytes, part.program.sections, settings, part.summary, {}, part.from_drawing}, file);
    std::vector<float> strokes;
    std::vector<float> points;
    for (const Playback::Stroke& stroke : playback.strokes) {
        const int kind = stroke.engraving ? 2 : part.from_drawing && settings.pens[stroke.pen].scores ? 1 : 0;
        strokes.insert(strokes.end(), {static_cast<float>(static_cast<int>(stroke.pen)), static_cast<float>(kind),
                                       static_cast<float>(stroke.path.size()), static_cast<float>(stroke.begin),
                                       static_cast<float>(stroke.end)});
        for (const Point point : stroke.path)
            points.insert(points.end(), {static_cast<float>(point.x), static_cast<float>(point.y)});
    }
    Json sheet = as_json(part.summary.files[file], *settings.machine.family);
    sheet["strokes"] = base64(strokes.data(), strokes.size() * sizeof(float));
    sheet["points"] = base64(points.data(), points.size() * sizeof(float));
    sheet["pace"] = playback.pace;
    sheet["burns"] = Json::array();
    for (const Playback::Burn& burn : playback.burns)
        sheet["burns"].push_back(
            {{"pen", pen_names[burn.pen]},
             {"bounds_mm", {burn.area.min.x, burn.area.min.y, burn.area.max.x, burn.area.max.y}},
             {"picture", picture_url(burn.png)}});
    return sheet;
}

/// For a job whose options are refused, so that the page can still show them.
Resolution as_far_as_valid(const OpenJob& open) {
    Report unheard;
    try {
        return resolve(open.installed.queue, open.job.options, Origin::Incomplete, unheard);
    } catch (const Error&) {
        return resolve(open.installed.queue, {}, Origin::Incomplete, unheard);
    }
}

void add_work(Json& view, const MadeJob& made, size_t wanted_sheet) {
    const Settings& settings = made.resolution->settings;
    std::vector<std::pair<const Job*, size_t>> sheets;
    Box marked;
    double seconds = 0;
    std::set<std::string_view> pens;
    for (const Job& part : made.parts) {
        for (size_t file = 0; file < part.summary.files.size(); ++file) {
            sheets.emplace_back(&part, file);
            for (const Layer& layer : part.summary.files[file].layers)
                pens.insert(pen_names[layer.most.pen]);
        }
        marked.add(part.summary.marked());
        seconds += part.summary.seconds;
    }
    const size_t index = std::min(wanted_sheet, sheets.size() - 1);
    view.update({{"bounds_mm", as_json(marked)},
                 {"seconds", hundredths(seconds)},
                 {"starts", !settings.machine.family->stores_files || made.parts[0].summary.starts},
                 {"pens", pens},
                 {"pages", made.parts[0].document.value_or(DocumentFacts()).pages},
                 {"sheets", sheets.size()},
                 {"sheet_index", index}});
    view["sheet"] = sheet_of(*sheets[index].first, sheets[index].second, settings);
}

} // namespace

Json view_of(const OpenJob& open, const MadeJob& made, const Question& question) {
    const Resolution resolution = made.resolution ? *made.resolution : as_far_as_valid(open);
    Json view{{"job", job_state(open.job, open.installed, open.materials)},
              {"shown", made.shown},
              {"fingerprint", made.fingerprint},
              {"notices", as_json(made.notices)},
              {"options", as_object(resolution.meant)},
              {"values", as_object(resolution.effective)},
              {"copies", resolution.settings.copies},
              {"page_ranges", ranges_in_words(resolution.settings.read.page_ranges)},
              {"bed_mm", as_json(resolution.settings.machine.bed())}};

    if (!made.parts.empty())
        add_work(view, made, static_cast<size_t>(parse_integer(question.parameter("sheet")).value_or(0)));
    return view;
}

Json get_view(const std::string& number, const Question& question) {
    const OpenJob open(number);
    return view_of(open, MadeJob(open), question);
}

Json get_original(const std::string& number, const Question& /*question*/) {
    constexpr int pixels = 1200;
    constexpr int most_pages = 12;
    const OpenJob open(number);
    Report unheard;
    Settings settings = configure(open.installed.queue, {}, Origin::Incomplete, unheard);
    settings.read.original_pixels = pixels;
    settings.read.page_ranges = {{1, most_pages}};
    Json pages = Json::array();
    for (const PrintedDocument& document : open.documents)
        for (const Artwork& artwork : read_document(document.bytes, settings.for_reader(), unheard).pages)
            pages.push_back(
                {{"page", artwork.page.number}, {"picture", picture_url(png_of(*artwork.page.original))}});
    return {{"pages", pages}};
}

Json post_trace(const std::string& number, const Question& /*question*/) {
    const OpenJob open(number);
    const MadeJob made(open);
    if (made.parts.empty())
        throw Error(made.notices[0].code, "{}", made.notices[0].text);
    Box work;
    for (const Job& part : made.parts)
        work.add(part.outline().common(made.resolution->settings.machine.bed()));
    std::vector<std::string> words{"machine", "--queue=" + open.installed.name, "frame"};
    // Rounding must not take an edge off the bed.
    for (const double edge : {work.min.x, work.min.y, work.max.x, work.max.y})
        words.push_back(decimal(std::floor(edge * 1e6) / 1e6, 6));
    for (const auto& [name, value] : made.resolution->meant)
        // The command would split these. They name layers and colours, which a frame does not need.
        if (!contains(value, " "))
            words.push_back(fmt::format("--option={}={}", name, value));
    return run_own_command(words);
}

} // namespace burin::workshop
