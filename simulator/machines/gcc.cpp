#include "simulator/machines/buffered.h"

#include <fmt/core.h>

namespace burin::gcc {
namespace {

/// Starts with the values that the reference's owner read from a real cutter.
class Expert24 : public BufferedMachine {
public:
    using BufferedMachine::BufferedMachine;

private:
    void obey(std::string_view name, std::span<const double> values) override {
        constexpr std::array offsets{0, 175, 250, 275, 300, 500, 750, 1000};
        if (name == "OH") {
            output += "0,0,1000000,7454\r";
        } else if (name == ".R4") {
            output += "OR4,GCC,Expert 24 ,3.01-01,Dec 31 2013,15:08:50;\r";
        } else if (name == ".R3") {
            output += fmt::format("OR3,{},{};\r", calibration_[1], calibration_[0]);
        } else if (name == ".R1") {
            output += fmt::format("OR1,{},{},{},{},{},{},{};\r", saved_[17] == 1 ? 40 : 3, saved_[22],
                                  offsets.at(static_cast<size_t>(saved_[16]) % offsets.size()),
                                  saved_[18] == 0 ? 1 : 3, saved_[19], saved_[20], saved_[21]);
        } else if (values.size() == 2) {
            (name == ".C6" ? calibration_ : written_)[std::llround(values[0])] = std::llround(values[1]);
        } else if (name == ".C1") {
            saved_ = written_;
        }
    }

    std::map<int64_t, int64_t> saved_{{16, 0}, {17, 1}, {18, 0}, {19, 0}, {20, 0}, {21, 1}, {22, 81}};
    std::map<int64_t, int64_t> written_ = saved_;
    std::map<int64_t, int64_t> calibration_{{1, 16214}, {0, 16387}};
};

} // namespace

std::unique_ptr<VirtualMachine> virtual_machine(const MachineSettings& machine) {
    return std::make_unique<Expert24>(machine);
}

} // namespace burin::gcc
