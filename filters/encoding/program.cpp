#include "filters/encoding/program.h"

#include "common/text.h"

namespace burin {

void Program::begin(Pen pen, bool engraving) {
    if (sections.empty() || sections.back().pen != pen || sections.back().engraving != engraving)
        sections.push_back({bytes.size(), pen, engraving});
}

void warn_if_rounded(Report& report, std::string_view option, double asked, double taken) {
    if (std::abs(taken - asked) > asked / 200)
        report.note("value-rounded"_code, "{}={} runs as {}, the nearest value that the machine takes.", option,
                    decimal(asked, 3), decimal(taken, 3));
}

void warn_of_kept_setting(Report& report, Pen pen, std::string_view setting) {
    report.warn(
        "setting-kept"_code,
        "{0} is cut with an earlier pen's {1}, because a job cannot hand it back to the machine. Set {0}{2}.",
        pen_names[pen], lower_case(setting), setting);
}

std::string engrave_option(Pen pen, std::string_view setting, bool overridden) {
    return overridden ? fmt::format("Engrave{}", setting) : pen_option(pen, setting);
}

} // namespace burin
