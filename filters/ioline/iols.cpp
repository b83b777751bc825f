#include "filters/ioline/ioline.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin::ioline {

int64_t mils(double mm) {
    return std::llround(mm / mm_per_inch * 1000);
}

const std::vector<IolsForm>& iols_forms() {
    using Range = IolsForm::Range;
    using enum IolsForm::Effect;
    // Where the guide gives no range, these keep out what no cutter could mean.
    constexpr Range flag{0, 1};
    constexpr Range length{1, longest_frame};
    constexpr Range place{-longest_frame, longest_frame};
    constexpr Range force{1, 500};
    constexpr Range speed{1, 100};
    constexpr Range angle{0, 180};
    constexpr Range delay{0, 1000};
    constexpr Range percent{1, 999};
    constexpr Range factor{0.2, 5, false};
    static const std::vector<IolsForm> forms{
        {"AB", {}, Sets, "abort registration"},
        {"AE", {flag}, Sets, "auto loop"},
        {"AL", {length}, Sets, "auto loop length"},
        {"AS", {angle}, Sets, "speedy corner angle"},
        {"AT", {{33, 126}}, Replies, "serial test"},
        {"CL", {length, length}, Sets, "cut-out dash and gap"},
        {"CO", {flag}, Sets, "cut-out"},
        {"CS", {}, NeedsConsent, "calibrate the sensor"},
        {"DC", {}, Replies, "registration points"},
        {"DD", {}, Replies, "settings dump"},
        {"DP", {}, NeedsConsent, "lower the knife"},
        {"DR", {}, Replies, "receive buffer"},
        {"EB", {}, Replies, "pen or knife"},
        {"EB", {{1, 2}}, Sets, "always knife (1) or pen (2)"},
        {"ES", {flag}, Sets, "frame sensor"},
        {"FB", {}, Sets, "empty the buffers"},
        {"FG", {{-1000, 1000}}, Sets, "frame gap"},
        {"FR", {}, Sets, "advance one page"},
        {"FR", {length}, Sets, "advance"},
        {"FS", {{0, 9999}}, Sets, "skip the sensor for some frames"},
        {"GT", {place, place}, Sets, "go to"},
        {"HM", {}, Sets, "go to the lower left corner"},
        {"HO", {flag}, Sets, "HP-GL origin at the centre (0) or lower left (1)"},
        {"IC", {}, Replies, "product id"},
        {"KA", {angle}, Sets, "steering threshold"},
        {"KO", {{0, 100}}, Sets, "blade offset"},
        {"KV", {{0, 400}}, Sets, "overcut"},
        {"LF", {}, Sets, "pull a loop of one page"},
        {"LF", {length, speed}, Sets, "pull a loop"},
        {"LL", {}, Sets, "lower left corner here"},
        {"LL", {place, place}, Sets, "move, and make that the lower left corner"},
        {"MC", {}, NeedsConsent, "reset the size calibration"},
        {"MC", {factor, factor}, NeedsConsent, "multiply the size calibration"},
        {"MF", {{0, 0}}, Replies, "buffer memory"},
        {"MS", {{1, 1000}}, Sets, "jog speed"},
        {"OK", {}, Replies, "whether a knife is fitted"},
        {"OS", {}, Replies, "smoothing state"},
        {"OT", {}, Replies, "firmware date"},
        {"PL", {length, length}, Sets, "pounce dash and gap"},
        {"PN", {flag}, Sets, "pouncing"},
        {"PO", {}, NeedsConsent, "take the cutter offline until somebody presses its key"},
        {"PT", {{0, 3}}, Sets, "page family"},
        {"PZ", {{0, 9}}, Sets, "standard page size"},
        {"RA", {}, Replies, "registration adjustment"},
        {"RA", {place, place}, NeedsConsent, "set the registration adjustment"},
        {"RB", {}, Sets, "begin registration"},
        {"RB", {place, place}, Sets, "begin registration at a point"},
        {"RE", {{0, 2}}, Sets, "roll feed"},
        {"RO", {}, Replies, "registration parameters"},
        {"RV", {}, Replies, "part number and revision"},
        {"SA", {{1, 40}}, Sets, "acceleration"},
        {"SD", {delay, delay}, Sets, "up and down delays"},
        {"SF", {force}, Sets, "force, without a knob"},
        {"SF", {force, force}, Sets, "range of the force knob"},
        {"SM", {flag}, Sets, "smoothing"},
        {"SO", {}, Replies, "sensor calibration"},
        {"SR", {{0, 3}}, Sets, "quarter turns"},
        {"SS", {percent, percent}, Sets, "scale"},
        {"SU", {speed}, Sets, "speed with the knife up"},
        {"SV", {speed, speed}, Sets, "range of the speed knob"},
        {"TC", {}, NeedsConsent, "cut the calibration plot"},
        {"TC", {flag}, NeedsConsent, "cut the calibration plot, in inches (0) or metric (1)"},
        {"TD", {}, Replies, "tangential settings"},
        {"TE", {flag}, Sets, "tangential cutting"},
        {"TF", {{1, 100}}, Sets, "tangential force"},
        {"TL", {{10, 200}}, Sets, "tangential move"},
        {"TM", {}, NeedsConsent, "run the factory burn-in test"},
        {"TP", {}, NeedsConsent, "cut the built-in test plot"},
        {"UD",
         {},
         NeedsConsent,
         "save the settings as power-up defaults, with a mnemonic (UD) that is unconfirmed"},
        {"UP", {}, Sets, "raise the knife"},
        {"UR", {}, Sets, "upper right corner here"},
        {"UR", {length, length}, Sets, "upper right corner"},
        {"VR", {}, Replies, "ROM version"},
        {"XY", {}, Replies, "position"},
    };
    return forms;
}

Iols parse_iols(std::string_view typed) {
    const std::string_view mnemonic = typed.substr(0, 2);
    std::vector<std::string> values = typed.size() > 2 ? split(typed.substr(2), ',') : std::vector<std::string>();
    std::vector<std::string> counts;
    for (const IolsForm& form : iols_forms()) {
        if (!same_ignoring_case(form.mnemonic, mnemonic))
            continue;
        counts.push_back(std::to_string(form.parameters.size()));
        if (form.parameters.size() != values.size())
            continue;
        const std::string name = fmt::format("A parameter of {}", form.mnemonic);
        for (size_t i = 0; i < values.size(); ++i) {
            const IolsForm::Range& range = form.parameters[i];
            values[i] = range.whole
                            ? std::to_string(checked_integer(name, values[i], std::llround(range.least),
                                                             std::llround(range.most)))
                            : fmt::format("{:.5f}", checked_number(name, values[i], range.least, range.most));
        }
        return {&form, std::string(form.mnemonic) + joined(values, ",")};
    }
    if (counts.empty())
        throw UsageError("{} is not a current IOLS command. `iols` by itself lists them.", in_quotes(typed));
    throw UsageError("{} takes {} parameters, separated by commas.", in_quotes(mnemonic), joined(counts, " or "));
}

} // namespace burin::ioline
