#include "filters/audit/decoders/plotter.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"

#include <map>

namespace burin::ioline {
namespace {

using Kind = Instruction::Kind;

struct Syntax {
    std::string_view counts; ///< The numbers of parameters that it takes, as digits.
    Kind kind = Kind::Control;
    double least = -838000;
    double most = 838000;
};

const std::map<std::string_view, Syntax>& iols_syntax() {
    static const auto table = [] {
        constexpr Kind mode = Kind::Mode;
        std::map<std::string_view, Syntax> all{{"KO", {"1", mode, 0}},
                                               {"KV", {"1", mode, 0}},
                                               {"KA", {"1", mode, 0, 180}},
                                               {"SF", {"12", mode, 1}},
                                               {"SV", {"2", mode, 1}},
                                               {"SU", {"1", mode, 1}},
                                               {"SA", {"1", mode, 1}},
                                               {"SD", {"2", mode, 0}},
                                               {"AS", {"1", mode, 0}},
                                               {"TF", {"1", mode, 1, 100}},
                                               {"TL", {"1", mode, 10, 200}},
                                               {"CL", {"2", mode, 1}},
                                               {"PL", {"2", mode, 1}},
                                               {"AL", {"1", mode, 1}},
                                               {"RE", {"1", mode, 0, 2}},
                                               {"FR", {"01", mode, 1}},
                                               {"LF", {"02", mode, 1}},
                                               {"SR", {"1", mode, 0, 3}},
                                               {"SS", {"2", mode, 1, 999}},
                                               {"EB", {"01"}},
                                               {"FG", {"1"}},
                                               {"FS", {"1"}},
                                               {"PT", {"1"}},
                                               {"PZ", {"1"}},
                                               {"ES", {"1"}},
                                               {"MS", {"1"}},
                                               {"AT", {"1"}},
                                               {"MF", {"1"}},
                                               {"LL", {"02"}},
                                               {"UR", {"02"}},
                                               {"RB", {"02"}},
                                               {"RA", {"02"}},
                                               {"GT", {"2"}},
                                               {"TC", {"01"}},
                                               {"MC", {"02", Kind::Control, 0.2, 5}}};
        for (const char* name : {"SM", "TE", "CO", "PN", "AE", "HO"})
            all[name] = {"1", mode, 0, 1};
        for (const char* name : {"OK", "OS", "TD", "DP", "UP", "HM", "XY", "PO", "FB", "UD", "CS", "SO",
                                 "RO", "DC", "AB", "IC", "RV", "VR", "OT", "DD", "DR", "TP", "TM"})
            all[name] = {"0"};
        return all;
    }();
    return table;
}

class IolineDecoder : public PlotterDecoder {
public:
    using PlotterDecoder::PlotterDecoder;

    std::string_view tool_off() const override { return in_dmpl_ ? "U P0 @" : "PU;"; }

private:
    static constexpr double mm_per_mil = mm_per_inch / 1000;

    size_t step(std::string_view bytes) override {
        if (!in_file())
            open_file("");
        if (bytes[0] == '!')
            return step_block(bytes);
        if (in_dmpl_)
            return step_dmpl(bytes);
        // DM/PL is selected by ";:", whose semicolon HP-GL has just taken for an empty command.
        if (bytes[0] == ':' && std::exchange(after_semicolon_, false)) {
            in_dmpl_ = true;
            return 1;
        }
        after_semicolon_ = bytes[0] == ';';
        return step_plotter(bytes);
    }

    size_t step_block(std::string_view bytes) {
        const size_t end = find_end(bytes, "@");
        if (end == std::string_view::npos)
            return 0;
        if (tool_is_down())
            fail("an IOLS block interrupts a cut");
        for (const std::string& command : split(trimmed(bytes.substr(1, end - 1)), ' '))
            run_iols(command);
        return end + 1;
    }

    void run_iols(std::string_view command) {
        const auto entry = iols_syntax().find(command.substr(0, 2));
        if (entry == iols_syntax().end())
            fail_unknown(command);
        const auto& [name, syntax] = *entry;
        const std::span<const double> values = numbers(command.substr(2), name != "MC");
        if (values.size() > 2 || !contains(syntax.counts, std::to_string(values.size())) ||
            std::ranges::any_of(
                values, [&limits = syntax](double value) { return value < limits.least || value > limits.most; }))
            fail(in_quotes(command) + " has the wrong parameters");
        apply(name, values);
        announce(syntax.kind, name, values);
    }

    void apply(std::string_view name, std::span<const double> values) {
        const double first = values.empty() ? 0 : values.front();
        const double last = values.empty() ? 0 : values.back();
        if (name == "KO")
            tool_.blade_offset = first * mm_per_mil;
        else if (name == "SF")
            tool_.force = last;
        else if (name == "SV")
            tool_.speed = last * 10;
        else if (name == "SU")
            travel_speed_ = first * 10;
        else if (name == "SA")
            tool_.acceleration = first / 10 * one_g;
        else if (name == "SD")
            delays_ = {first / 1000, last / 1000};
        else if (name == "HO")
            centred_ = first == 0;
        else if (name == "SR")
            turned_ = first != 0;
        else if (name == "SS")
            scale_ = {first / 100, last / 100};
    }

    size_t step_dmpl(std::string_view bytes) {
        if (bytes[0] == '@') {
            in_dmpl_ = in_mils_ = false;
            return 1;
        }
        const size_t end = find_end(bytes, " ");
        if (end == std::string_view::npos || end == 0)
            return end == 0 ? 1 : 0;
        const std::string_view word = bytes.substr(0, end);
        if (word[0] == 'U' || word[0] == 'D') {
            set_down(word[0] == 'D');
            dmpl_move(word.substr(1));
        } else if (word == "EC1") {
            in_mils_ = true;
        } else if (word == "H") {
            set_down(false);
            go({});
        } else if (word[0] == 'P' || word[0] == 'V') {
            single(word.substr(0, 1), word.substr(1), 0, 255);
        } else if (word[0] >= '0' && word[0] <= '9') {
            dmpl_move(word);
        } else if (word != "A") {
            fail_unknown(word);
        }
        return end + 1;
    }

    void dmpl_move(std::string_view text) {
        const std::span<const double> values = numbers(text);
        if (values.empty())
            return;
        if (values.size() != 2 || !in_mils_)
            fail("a DM/PL move needs two numbers, after EC1");
        go({values[0], values[1]});
    }

    void other_command(std::string_view name, std::string_view parameters) override {
        if (name == "IN" && parameters.empty()) {
            set_down(false);
            set_absolute();
        } else if (name == "SP" || name == "VS" || name == "FS") {
            single(name, parameters, 0, 1000);
        } else {
            fail_unknown(name);
        }
    }

    Point locate(Point units) const override {
        if (turned_ || (centred_ && !in_dmpl_))
            fail("SR or HO0 puts the plot where only the cutter knows");
        const Point scaled{units.y * scale_.y, units.x * scale_.x};
        return in_dmpl_ ? scaled * mm_per_mil : on_bed(scaled.x, scaled.y);
    }

    Tool tool_for(bool marks) override {
        return marks ? tool_ : Tool{.speed = travel_speed_, .acceleration = tool_.acceleration};
    }
    void tool_moved(bool down) override {
        observer().dwell(head(), down ? delays_.second : delays_.first, false, tool_);
    }

    void end() override {
        if (in_dmpl_ && !tool_is_down())
            fail("DM/PL is not closed with @");
        PlotterDecoder::end();
    }

    Tool tool_;
    double travel_speed_ = 0;
    std::pair<double, double> delays_;
    Point scale_{1, 1};
    bool centred_ = false;
    bool turned_ = false;
    bool after_semicolon_ = false;
    bool in_dmpl_ = false;
    bool in_mils_ = false;
};

} // namespace

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<IolineDecoder>(machine, observer);
}

} // namespace burin::ioline
