#include "common/geometry/units.h"
#include "common/messages/text.h"
#include "simulator/machines/buffered.h"

#include <fmt/core.h>

namespace burin::ioline {
namespace {

/// Where the guide gives no format for a reply, this one makes up something short.
class IolineCutter : public BufferedMachine {
public:
    explicit IolineCutter(const MachineSettings& machine)
        : BufferedMachine(machine), width_(std::llround(machine.bed_width / mm_per_inch * 1000)) {}

private:
    void buffer_changed(size_t used) override {
        const bool hold = used > conditions.buffer * (held_ ? 1 : 3) / 4;
        if (std::exchange(held_, hold) != hold)
            output += hold ? '\x13' : '\x11';
    }

    void obey(std::string_view name, std::span<const double> values) override {
        static const std::map<std::string_view, std::string_view> fixed{
            {"IC", "54"},      {"VR", "2.10"},    {"OK", "1"},       {"EB", "1"},   {"RV", "virtual"},
            {"OT", "virtual"}, {"DR", "DR"},      {"SO", "1,2,3,4"}, {"RA", "0,0"}, {"RO", "0,0"},
            {"DC", "0,0"},     {"TD", "0,10,40"}, {"OS", "0"}};
        if (name == "MC")
            factors_ = values.empty() ? Point{1, 1} : Point{factors_.x * values[0], factors_.y * values[1]};
        else if (name == "AT" || name == "MF")
            output += decimal(values[0]) + "\r";
        else if (!values.empty())
            settings_[std::string(name)] = {values.front(), values.back()};
        else if (name == "XY")
            output += fmt::format("{},{}\r", std::llround(activity.head.y / mm_per_inch * 1000),
                                  std::llround(activity.head.x / mm_per_inch * 1000));
        else if (name == "DD")
            dump();
        else if (fixed.contains(name))
            output += fmt::format("{}\r", fixed.at(name));
    }

    void dump() {
        auto& s = settings_;
        for (const double value : {1 - s["HO"].x,
                                   838000.0,
                                   static_cast<double>(width_),
                                   s["SS"].x,
                                   s["SS"].y,
                                   s["SD"].x,
                                   s["SD"].y,
                                   s["SA"].x,
                                   s["SF"].x,
                                   s["SF"].y,
                                   s["KO"].x,
                                   s["KV"].x,
                                   s["KA"].x,
                                   factors_.x,
                                   factors_.y,
                                   1.0,
                                   1.0,
                                   s["AE"].x,
                                   s["AL"].x,
                                   s["PN"].x,
                                   s["CO"].x,
                                   s["CL"].x,
                                   s["CL"].y,
                                   s["PL"].x,
                                   s["PL"].y,
                                   static_cast<double>(width_)})
            output += decimal(value, 5) + "\n";
        output += '_';
    }

    int64_t width_;
    bool held_ = false;
    Point factors_{1, 1};
    /// The first and last parameter of each command, starting with the guide's examples.
    std::map<std::string, Point> settings_{{"HO", {1, 1}},    {"SS", {100, 100}}, {"SD", {50, 50}},
                                           {"SA", {30, 30}},  {"SF", {100, 200}}, {"KO", {17, 17}},
                                           {"KV", {10, 10}},  {"KA", {30, 30}},   {"AL", {40000, 40000}},
                                           {"CL", {40, 600}}, {"PL", {50, 200}}};
};

} // namespace

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine) {
    return std::make_unique<IolineCutter>(machine);
}

} // namespace burin::ioline
