#include "common/families/g3v8.h"
#include "ppd/models/catalogue.h"

namespace burin::g3v8 {
namespace {

constexpr bool with_z = true;

constexpr auto models = std::to_array<Model>({
    {"g3v8-308x220", "G3Version8", "308 x 220 mm", &family, 308, 220},
    {"g3v8-600x400", "G3Version8", "600 x 400 mm", &family, 600, 400, 1000, with_z},
    {"g3v8-900x600", "G3Version8", "900 x 600 mm", &family, 900, 600},
    {"g3v8-1000x800", "G3Version8", "1000 x 800 mm", &family, 1000, 800},
    {"g3v8-artsign-jsm-40u", "Artsign", "JSM-40U", &family, 308, 220},
    {"g3v8-artsign-jsm-3040u", "Artsign", "JSM-3040U", &family, 308, 220},
    {"g3v8-artsign-jsm-3060u", "Artsign", "JSM-3060U", &family, 308, 220},
    {"g3v8-artsign-jsm-40n", "Artsign", "JSM-40N", &family, 308, 220},
    {"g3v8-artsign-jsm-3040n", "Artsign", "JSM-3040N", &family, 308, 220},
    {"g3v8-artsign-jsm-3060n", "Artsign", "JSM-3060N", &family, 308, 220},
    {"g3v8-light-technology-lh40u", "Light Technology", "LH40U", &family, 308, 220},
    {"g3v8-light-technology-lh3040u", "Light Technology", "LH3040U", &family, 308, 220},
    {"g3v8-light-technology-lh3060u", "Light Technology", "LH3060U", &family, 308, 220},
    {"g3v8-greatsign-le40u", "Greatsign", "LE40U", &family, 308, 220},
    {"g3v8-greatsign-le3040u", "Greatsign", "LE3040U", &family, 308, 220},
    {"g3v8-greatsign-le3060u", "Greatsign", "LE3060U", &family, 308, 220},
    {"g3v8-helo-hlg-40n", "Helo", "HLG 40N", &family, 308, 220},
    {"g3v8-workline", "Workline", "Laser", &family, 308, 220},
    {"g3v8-hpc-ls-3020", "HPC", "LS 3020", &family, 308, 220},
    {"g3v8-sicono-sic-l40b", "Sicono", "SIC-L40B", &family, 308, 220},
    {"g3v8-rabbit-40b", "Rabbit", "40B", &family, 308, 220, 1016},
    {"g3v8-zl-tech-zl40b", "ZL Tech", "ZL40B", &family, 308, 220},
    {"g3v8-jinan-suke", "Jinan Suke", "Laser", &family, 308, 220},
    {"g3v8-jinan-jinweik-b", "Jinan Jinweik", "Laser B", &family, 600, 400, 1000, with_z},
    {"g3v8-villa-figlio-b", "Villa L. e Figlio", "Laser B", &family, 600, 400, 1000, with_z},
    {"g3v8-amc-damascus-b", "AMC Damascus", "Laser B", &family, 600, 400, 1000, with_z},
    {"g3v8-wuhan-anwei-aw-u", "Wuhan Anwei", "AW-U", &family, 600, 400, 803},
    {"g3v8-raylaser-u-set", "Raylaser", "U-SET", &family, 900, 600},
    {"g3v8-cybertech-u-set", "Cybertech", "U-SET", &family, 900, 600},
    {"g3v8-beijing-sztaiming", "Beijing SZTaiming", "Laser", &family, 900, 600},
    {"g3v8-gama", "Gama", "Laser", &family, 900, 600},
    {"g3v8-lion", "Lion", "Laser", &family, 900, 600},
    {"g3v8-mini-laser", "Mini", "Laser", &family, 900, 600},
    {"g3v8-jinan-xinyi-usb", "Jinan Xinyi", "USB", &family, 900, 600},
    {"g3v8-jinan-ruijie-u", "Jinan Ruijie", "Laser U", &family, 900, 600},
    {"g3v8-duowei-u", "Duowei", "Laser U", &family, 900, 600},
    {"g3v8-jinan-senfeng-u", "Jinan Senfeng", "Laser U", &family, 900, 600},
    {"g3v8-weifang-tiangong-b", "Weifang Tiangong", "Laser B", &family, 900, 600},
    {"g3v8-zhengzhou-lecai-lc", "ZhengZhou LeCai", "LC Laser", &family, 900, 600},
    {"g3v8-wuhan-jinli-jl-cylinder", "Wuhan Jinli", "JL Cylinder", &family, 900, 600},
    {"g3v8-dongguan-evertech-etl3525", "DongGuan EverTech", "ETL3525", &family, 900, 600},
    {"g3v8-liaocheng-xinxing-u", "Liaocheng Xinxing", "U", &family, 900, 600},
    {"g3v8-jinan-dagong-tlu", "Jinan DaGong", "TLU", &family, 1000, 800},
});

void declare_job(OptionTable& t) {
    auto& own = t.settings.of_family.emplace<JobSettings>();
    t.number({"Slot", "Store as file", "The file on the machine. Further pages take the following numbers."},
             own.slot, 1, {1, 9}, series(1, 9));
    t.flag({"AutoStart", "Start at once", "Runs the file as soon as it is stored."}, own.auto_start, false);
    t.number({"TravelSpeed", "Travel speed", "With the beam off. The machine takes it in tens."},
             t.settings.travel_speed, 100, {10, 1000, "mm/s"}, series(10, 500, 10));
    t.number({"CutCurrent", "Motor current, cutting", "VP."}, own.cut_current, 100, {1, 100, "%"}, series(1, 100));
    t.number({"TravelCurrent", "Motor current, travelling", "VK."}, own.travel_current, 100, {1, 100, "%"},
             series(1, 100));
    t.number({"CornerSpeed", "Corner speed", "VQ, in the controller's own unit."}, own.corner_speed, 20, {1, 255},
             series(5, 50, 5));
    t.number_or({"Acceleration", "Acceleration length", "VJ. Auto is 8 to 18 mm, by speed."},
                t.settings.machine.ramp, {"Auto", "By speed"}, {}, {1, 100, "mm", true}, series(1, 30));
    t.number_or({"PWMFrequency", "PWM frequency", "PL. Off leaves the controller's own setting."}, own.pwm_khz,
                {"Off", "Leave as it is"}, {}, {1, 100, "kHz", true}, series(1, 20));
    t.number({"Backlash", "Backlash", "BC, for rasters, in the controller's own unit."}, own.backlash, 0, {0, 255},
             series(0, 20));
    t.number({"LaserOnDelay", "Laser on delay", "Fires in place at the start of each cut."}, own.on_delay_ms, 0,
             {0, 5000, "ms"}, {0, 5, 10, 20, 50, 100, 200});
    t.number({"LaserOffDelay", "Laser off delay", "Waits with the beam off after each cut."}, own.off_delay_ms, 0,
             {0, 5000, "ms"}, {0, 5, 10, 20, 50, 100, 200});
}

void declare_installation(OptionTable& t) {
    MachineSettings& m = t.settings.machine;
    declare_steps(t, {100, 5000}, {803, 1000, 1016});
    declare_flip_y(t, false);
    // The Workline and the Rabbit default to the captures that were made on them.
    declare_flip_x(t, t.model.id == "g3v8-workline");
    t.choice<Corner>({"HomeCorner", "Home corner",
                      "Where the head rests at zero. Auto is the corner that FlipX and FlipY count from."},
                     m.home,
                     {{"Auto", "Where both axes count from", Corner::ByFlips},
                      {"TopLeft", "Top left", Corner::TopLeft},
                      {"TopRight", "Top right", Corner::TopRight},
                      {"BottomLeft", "Bottom left", Corner::BottomLeft},
                      {"BottomRight", "Bottom right", Corner::BottomRight}});
    t.flag({"SwapAxes", "Swap the axes", "Sends the horizontal value first."}, m.swap_axes,
           t.model.id == "g3v8-rabbit-40b");
    t.choice<bool>({"BitOrder", "Raster bit order", "Which bit of a raster byte is burnt first."},
                   m.installation.emplace<Installation>().high_bit_first,
                   {{"MSB", "Highest first", true}, {"LSB", "Lowest first", false}});
    t.number_or({"Overscan", "Room beside rasters",
                 "What the head needs at each end of a sweep. Auto is the acceleration length."},
                m.overscan, {"Auto", "Acceleration length"}, {}, {0, 200, "mm"}, series(0, 30));
    t.flag({"AllowAutoStart", "Allow starting at once", "Whether jobs may ask for AutoStart."}, m.allow_auto_start,
           true);
}

OptionValues cautious_defaults() {
    return {{"AllowAutoStart", "False"}};
}

} // namespace

extern const Catalogue catalogue{.models = models,
                                 .typical = "g3v8-600x400",
                                 .job_options = declare_job,
                                 .installation = declare_installation,
                                 .cautious_defaults = cautious_defaults};

} // namespace burin::g3v8
