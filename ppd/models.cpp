#include "ppd/models.h"

#include "common/error.h"
#include "common/text.h"
#include "common/units.h"

namespace burin {
namespace {

constexpr double inches(double count) {
    return count * mm_per_inch;
}

constexpr double hpgl_units = 1016;
constexpr bool with_z = true;
using enum Family;

// Ids are public names: add rows, but never rename or remove one.
constexpr auto models = std::to_array<Model>({
    {"uls-m360", "ULS", "M-360", Uls, inches(24), inches(12)},
    {"uls-v460", "ULS", "V-460", Uls, inches(24), inches(18)},
    {"uls-x660", "ULS", "X-660", Uls, inches(32), inches(18)},
    {"uls-x2-660", "ULS", "X2-660", Uls, inches(32), inches(18)},
    {"uls-x2-660ss", "ULS", "X2-660SS", Uls, inches(32), inches(18)},

    {"g3v8-308x220", "G3Version8", "308 x 220 mm", G3v8, 308, 220},
    {"g3v8-600x400", "G3Version8", "600 x 400 mm", G3v8, 600, 400, 1000, with_z},
    {"g3v8-900x600", "G3Version8", "900 x 600 mm", G3v8, 900, 600},
    {"g3v8-1000x800", "G3Version8", "1000 x 800 mm", G3v8, 1000, 800},

    {"g3v8-artsign-jsm-40u", "Artsign", "JSM-40U", G3v8, 308, 220},
    {"g3v8-artsign-jsm-3040u", "Artsign", "JSM-3040U", G3v8, 308, 220},
    {"g3v8-artsign-jsm-3060u", "Artsign", "JSM-3060U", G3v8, 308, 220},
    {"g3v8-artsign-jsm-40n", "Artsign", "JSM-40N", G3v8, 308, 220},
    {"g3v8-artsign-jsm-3040n", "Artsign", "JSM-3040N", G3v8, 308, 220},
    {"g3v8-artsign-jsm-3060n", "Artsign", "JSM-3060N", G3v8, 308, 220},
    {"g3v8-light-technology-lh40u", "Light Technology", "LH40U", G3v8, 308, 220},
    {"g3v8-light-technology-lh3040u", "Light Technology", "LH3040U", G3v8, 308, 220},
    {"g3v8-light-technology-lh3060u", "Light Technology", "LH3060U", G3v8, 308, 220},
    {"g3v8-greatsign-le40u", "Greatsign", "LE40U", G3v8, 308, 220},
    {"g3v8-greatsign-le3040u", "Greatsign", "LE3040U", G3v8, 308, 220},
    {"g3v8-greatsign-le3060u", "Greatsign", "LE3060U", G3v8, 308, 220},
    {"g3v8-helo-hlg-40n", "Helo", "HLG 40N", G3v8, 308, 220},
    {"g3v8-workline", "Workline", "Laser", G3v8, 308, 220},
    {"g3v8-hpc-ls-3020", "HPC", "LS 3020", G3v8, 308, 220},
    {"g3v8-sicono-sic-l40b", "Sicono", "SIC-L40B", G3v8, 308, 220},
    {"g3v8-rabbit-40b", "Rabbit", "40B", G3v8, 308, 220},
    {"g3v8-zl-tech-zl40b", "ZL Tech", "ZL40B", G3v8, 308, 220},
    {"g3v8-jinan-suke", "Jinan Suke", "Laser", G3v8, 308, 220},
    {"g3v8-jinan-jinweik-b", "Jinan Jinweik", "Laser B", G3v8, 600, 400, 1000, with_z},
    {"g3v8-villa-figlio-b", "Villa L. e Figlio", "Laser B", G3v8, 600, 400, 1000, with_z},
    {"g3v8-amc-damascus-b", "AMC Damascus", "Laser B", G3v8, 600, 400, 1000, with_z},
    {"g3v8-wuhan-anwei-aw-u", "Wuhan Anwei", "AW-U", G3v8, 600, 400, 803},
    {"g3v8-raylaser-u-set", "Raylaser", "U-SET", G3v8, 900, 600},
    {"g3v8-cybertech-u-set", "Cybertech", "U-SET", G3v8, 900, 600},
    {"g3v8-beijing-sztaiming", "Beijing SZTaiming", "Laser", G3v8, 900, 600},
    {"g3v8-gama", "Gama", "Laser", G3v8, 900, 600},
    {"g3v8-lion", "Lion", "Laser", G3v8, 900, 600},
    {"g3v8-mini-laser", "Mini", "Laser", G3v8, 900, 600},
    {"g3v8-jinan-xinyi-usb", "Jinan Xinyi", "USB", G3v8, 900, 600},
    {"g3v8-jinan-ruijie-u", "Jinan Ruijie", "Laser U", G3v8, 900, 600},
    {"g3v8-duowei-u", "Duowei", "Laser U", G3v8, 900, 600},
    {"g3v8-jinan-senfeng-u", "Jinan Senfeng", "Laser U", G3v8, 900, 600},
    {"g3v8-weifang-tiangong-b", "Weifang Tiangong", "Laser B", G3v8, 900, 600},
    {"g3v8-zhengzhou-lecai-lc", "ZhengZhou LeCai", "LC Laser", G3v8, 900, 600},
    {"g3v8-wuhan-jinli-jl-cylinder", "Wuhan Jinli", "JL Cylinder", G3v8, 900, 600},
    {"g3v8-dongguan-evertech-etl3525", "DongGuan EverTech", "ETL3525", G3v8, 900, 600},
    {"g3v8-liaocheng-xinxing-u", "Liaocheng Xinxing", "U", G3v8, 900, 600},
    {"g3v8-jinan-dagong-tlu", "Jinan DaGong", "TLU", G3v8, 1000, 800},

    {"lasersaur", "Nortd Labs", "Lasersaur", Lasersaur, 1220, 610},

    {"gcc-expert24", "GCC", "Expert 24", Gcc, 600, 25000, hpgl_units},

    {"ioline-30", "Ioline", "30 inch", Ioline, inches(30), inches(838), hpgl_units},
    {"ioline-40", "Ioline", "40 inch", Ioline, inches(40), inches(838), hpgl_units},
    {"ioline-52", "Ioline", "52 inch", Ioline, inches(52), inches(838), hpgl_units},
});

} // namespace

std::span<const Model> all_models() {
    return models;
}

const Model& find_model(std::string_view id) {
    std::vector<std::string> ids;
    for (const Model& model : models) {
        if (same_ignoring_case(model.id, id))
            return model;
        ids.emplace_back(model.id);
    }
    throw UsageError("There is no model {}. Did you mean {}? `burin models` lists them all.", in_quotes(id),
                     nearest_name(id, ids));
}

std::string_view family_name(Family family) {
    constexpr std::array<std::string_view, 5> names{"uls", "g3v8", "lasersaur", "gcc", "ioline"};
    return names.at(static_cast<size_t>(family));
}

} // namespace burin
