#include "rasterizer/readers/dxf/findings.h"

#include "common/messages/text.h"
#include "rasterizer/readers/layers.h"
#include "rasterizer/separation/cures.h"

namespace burin::dxf {
namespace {

std::string quoted_list(const std::vector<std::string>& names) {
    std::vector<std::string> quoted;
    std::ranges::transform(names, std::back_inserter(quoted), in_quotes);
    return listed(quoted);
}

/// Whether a word of the name begins with one of these. "Sketch" is not "etch".
bool has_word(const std::string& name, std::initializer_list<std::string_view> stems) {
    const std::string lower = lower_case(name);
    const auto is_small = [&](size_t at) { return name[at] >= 'a' && name[at] <= 'z'; };
    for (size_t at = 0; at < name.size(); ++at) {
        const bool begins =
            at == 0 || lower[at - 1] < 'a' || lower[at - 1] > 'z' || (is_small(at - 1) && !is_small(at));
        if (begins && std::ranges::any_of(stems, [&](std::string_view stem) {
                return std::string_view(lower).substr(at).starts_with(stem);
            }))
            return true;
    }
    return false;
}

void explain_left_out(const std::map<std::string, size_t>& left_out, Report& report) {
    std::vector<std::string> annotations;
    std::vector<std::string> lost;
    for (const auto& [type, count] : left_out) {
        if (type == "HATCH")
            report.warn(
                "hatch-pattern"_code,
                "Left out: {} with a pattern. Make a hatch solid to engrave it, or explode it to cut its lines.",
                counted(count, "HATCH area"));
        else if (type == "POINT")
            report.warn("dots"_code, "Not cut: {} of no length. Draw a tiny circle or line instead.",
                        counted(count, "POINT"));
        else
            (contains(type, "DIMENSION") || contains(type, "LEADER") || type == "TOLERANCE" || type == "XLINE" ||
                     type == "RAY"
                 ? annotations
                 : lost)
                .push_back(fmt::format("{} {}", count, printable(type, 40)));
    }
    if (!annotations.empty())
        report.warn("annotation"_code, "Left out, as dimensions and construction lines: {}.", listed(annotations));
    if (!lost.empty())
        report.doubt(
            "unsupported"_code,
            "Left out of the DXF file: {}. Explode or flatten such entities to lines, and export it again.",
            listed(lost));
}

/// CAD users say by a layer's name that its lines do not go through, and Burin would cut them like the rest.
class LayerJudge {
public:
    LayerJudge(const Findings& found, const Reading& reading)
        : layers_(found.layers), settings_(reading.settings), report_(reading.report) {
        for (const auto& [name, lines] : layers_)
            for (const Pen pen : all_pens)
                used_[pen] = used_[pen] || lines.pens[pen] > 0;
    }

    void run() {
        std::vector<std::string> guides, marks, dashed;
        PerPen<bool> cutting;
        bool others = false;
        size_t stray_dashes = 0;
        for (const auto& [name, lines] : layers_) {
            if (lines.count == 0 || layer_pen(name, settings_) || !is_cut(lines))
                continue;
            const bool cuts = has_word(name, {"cut"});
            if (!cuts && has_word(name, {"guide", "gide", "construction", "dimension", "centerline", "centreline",
                                         "axis", "helper"})) {
                guides.push_back(name);
            } else if (!cuts && has_word(name, {"bend", "fold", "crease", "score", "scoring", "etch", "engrav",
                                                "grav", "marking", "raster"})) {
                marks.push_back(name);
            } else if (lines.dashed == lines.count && layers_.size() > 1) {
                dashed.push_back(name);
            } else {
                others = true;
                stray_dashes += lines.dashed;
                for (const Pen pen : all_pens)
                    cutting[pen] = cutting[pen] || lines.pens[pen] > 0;
            }
        }
        if (others) {
            doubt(guides, "Ignore", "named as guides", "to leave them out");
            doubt(dashed, "Ignore", "dashed, like hidden or centre lines", "to leave them out");
            judge_marks(marks, cutting);
        }
        if (stray_dashes > 0)
            report_.doubt("dashed-lines"_code,
                          "Cut as dashes: {} of a dashed type, as CAD has for bends and hidden edges. Make a line "
                          "continuous to cut it whole, or delete it.",
                          counted(stray_dashes, "line"));
    }

private:
    bool is_cut(const Findings::Lines& lines) const {
        return settings_.read.cut && std::ranges::any_of(all_pens, [&](Pen pen) {
                   return lines.pens[pen] > 0 &&
                          (settings_.pens[pen].mode == PenMode::Auto || settings_.pens[pen].mode == PenMode::Cut);
               });
    }

    void judge_marks(const std::vector<std::string>& marks, const PerPen<bool>& cutting) {
        std::vector<std::string> mixed;
        for (const std::string& name : marks) {
            const PerPen<size_t>& pens = layers_.at(name).pens;
            const Pen own = std::ranges::max(all_pens, {}, [&](Pen pen) { return pens[pen]; });
            const PenSettings& set = settings_.pens[own];
            const auto as_strong = [&](Pen pen) {
                const PenSettings& other = settings_.pens[pen];
                return cutting[pen] && std::tie(other.power, other.speed, other.force, other.passes) ==
                                           std::tie(set.power, set.speed, set.force, set.passes);
            };
            if (cutting[own])
                mixed.push_back(name);
            else if (std::ranges::any_of(all_pens, as_strong))
                report_.warn("layer-purpose"_code,
                             "The layer {} has the {} pen, which is set as strong as the cuts. Weaken it if these "
                             "lines should only mark.",
                             in_quotes(name), pen_names[own]);
        }
        if (settings_.knife)
            doubt(mixed, "Ignore", "named as marks", "to leave them out, or give that pen less force instead");
        else
            doubt(mixed, "Engrave", "named as marks", "to engrave them");
    }

    void doubt(const std::vector<std::string>& names, const std::string& mode, std::string_view how,
               std::string_view purpose) {
        if (names.empty())
            return;
        const auto pen = spare_pen(used_, settings_);
        Cure cure;
        if (pen && std::ranges::none_of(names, [](const std::string& name) { return contains(name, ","); })) {
            cure = {{pen_option(*pen, "Layer"), joined(names, ",")}, {pen_option(*pen, "Mode"), mode}};
            used_[*pen] = true;
        }
        report_.doubt("layer-purpose"_code, cure, "The lines on {} are {}, but are cut like the rest. {} {}.",
                      quoted_list(names), how, cure.empty() ? "Give them a pen of their own" : "Set " + spelt(cure),
                      purpose);
    }

    const std::map<std::string, Findings::Lines>& layers_;
    const ReaderSettings& settings_;
    Report& report_;
    PerPen<bool> used_;
};

} // namespace

void Findings::explain(const Reading& reading) const {
    Report& report = reading.report;
    LayerJudge(*this, reading).run();
    explain_left_out(left_out, report);
    if (!hidden_layers.empty())
        report.warn("layer-off"_code, "Left out: what is on {}, which the DXF file has off, frozen or not plotted.",
                    quoted_list({hidden_layers.begin(), hidden_layers.end()}));
    for (const std::string& file : linked_files)
        report.doubt("linked-file"_code, "Left out: the linked file {}. Bind it into the DXF file.",
                     in_quotes(file));
    if (on_paper > 0)
        report.note("paper-space"_code, "Left out: {} on the DXF file's layout sheets. Only the model is cut.",
                    counted(on_paper, "object"));
    if (leaning > 0)
        report.doubt("not-flat"_code,
                     "The drawing is not flat: {} leaning out of the XY plane will be cut as seen from above. "
                     "Export a flat sketch or face.",
                     counted(leaning, "line"));
    std::vector<std::string> names(hidden_layers.begin(), hidden_layers.end());
    for (const auto& [name, lines] : layers)
        names.push_back(name);
    check_layer_names(names, reading);
}

} // namespace burin::dxf
