#include "filters/g3v8/g3v8.h"

namespace burin::g3v8 {
namespace {

/// Below `limit` mm/s, the code is `offset` plus `per_mm` for each mm/s.
struct Band {
    double limit;
    int offset;
    double per_mm;
};

constexpr std::array<Band, 4> bands{{{1, 127, 10}, {5, 132, 5}, {15, 147, 2}, {93, 162, 1}}};
constexpr int slowest_code = 128;
constexpr double fast_step = 10;

/// Halves go to the even number, as in MeerK40t.
int rounded(double value) {
    return static_cast<int>(std::nearbyint(value));
}

} // namespace

int cut_speed_code(double speed) {
    for (const Band& band : bands)
        if (speed < band.limit)
            return std::max(slowest_code, band.offset + rounded(speed * band.per_mm));
    return fast_speed_code(speed);
}

double speed_of_code(int code) {
    if (code >= slowest_code)
        for (const Band& band : bands)
            if (const double speed = (code - band.offset) / band.per_mm; speed <= band.limit)
                return speed;
    return code * fast_step;
}

int fast_speed_code(double speed) {
    return std::max(1, rounded(speed / fast_step));
}

int acceleration_length(const EncoderSettings& settings, double speed) {
    return static_cast<int>(settings.machine.run_up(speed));
}

std::string timed(std::string_view command, int64_t milliseconds) {
    constexpr int64_t longest = 255;
    std::string text;
    for (int64_t left = milliseconds; left > 0; left -= longest)
        text += fmt::format("{}{};", command, std::min(left, longest));
    return text;
}

std::string travel_setup(const EncoderSettings& settings) {
    return fmt::format("SP2;VQ{};VJ{};VS{};", settings.own<JobSettings>().corner_speed,
                       acceleration_length(settings, settings.travel_speed),
                       fast_speed_code(settings.travel_speed));
}

std::string motor_currents(const EncoderSettings& settings) {
    return fmt::format("VP{};VK{};", settings.own<JobSettings>().cut_current,
                       settings.own<JobSettings>().travel_current);
}

std::string realtime(std::string_view commands) {
    return fmt::format("ZZZFile0;{}ZED;", commands);
}

} // namespace burin::g3v8
