#include "backends/device_uri.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/convert.h"
#include "filters/envelope.h"
#include "filters/grbl/replies.h"
#include "filters/languages.h"
#include "filters/lasersaur/wire.h"
#include "ppd/ppd.h"
#include "rasterizer/readers/readers.h"
#include "rasterizer/readers/svg/figure.h"
#include "rasterizer/readers/svg/lettering.h"
#include "rasterizer/readers/svg/values.h"
#include "simulator/machines/machine.h"

#include <map>

// Our own parsers under libFuzzer. BURIN_FUZZ names one. Each may throw an Error, and must do nothing worse.
namespace burin {
namespace {

constexpr std::array models{"uls-x660",     "g3v8-600x400",  "lasersaur",           "gcc-expert24", "ioline-30",
                            "grbl-400x400", "ruida-900x600", "epilog-legend-36ext", "hpgl-600"};

void require(bool holds) {
    if (!holds)
        std::abort();
}

template <typename Work>
void attempt(Work work) {
    try {
        work();
    } catch (const Error&) {
        return;
    }
}

const std::vector<Settings>& all_settings() {
    static const std::vector<Settings> all = [] {
        std::vector<Settings> each;
        Report report;
        std::ranges::transform(models, std::back_inserter(each), [&](const char* id) {
            return configure({&find_model(id)}, {}, Origin::Owner, report);
        });
        return each;
    }();
    return all;
}

void fuzz_decoders(std::string_view input) {
    for (const Settings& settings : all_settings()) {
        attempt([&] { require(std::isfinite(job_of_bytes(input, settings).summary.seconds)); });
        const std::unique_ptr<VirtualMachine> machine = make_virtual_machine(settings.machine);
        machine->receive(input);
        machine->advance(1);
    }
}

class Parrot : public Console {
public:
    explicit Parrot(std::string_view reply) : reply_(reply) {}

    void send(std::string_view /*bytes*/) override {}
    std::string ask(std::string_view /*bytes*/, std::string_view /*ends*/) override { return std::string(reply_); }
    void confirm(const std::string& /*action*/) override {}
    std::string prompt(const std::string& /*question*/) override { return "100"; }
    void tell(const std::string& /*text*/) override {}

private:
    std::string_view reply_;
};

void fuzz_replies(std::string_view input) {
    lasersaur::parse_reply(input);
    grbl::parse_status(input);
    Parrot console(input);
    const Settings& settings = all_settings().at(2 + input.size() % 5);
    for (const Control& control : language_of(*settings.machine.family).controls())
        attempt([&] {
            const std::vector<std::string> arguments = control.name == "set" ? std::vector<std::string>{"force=9"}
                                                       : control.name == "iols" ? split(input, ' ')
                                                                                : std::vector<std::string>();
            for (const Field& field : run_control(control, {settings, console, arguments}))
                if (const auto* text = std::get_if<std::string>(&field.value))
                    require(!contains(*text, "\n"));
        });
}

void fuzz_options(std::string_view input) {
    OptionValues options;
    for (const std::string& line : split(input, '\n'))
        options.emplace_back(line.substr(0, line.find('=')), line.substr(line.find('=') + 1));
    Report report;
    attempt([&] { read_ppd(input); });
    attempt([&] {
        for (const PenSettings& pen :
             configure({&find_model(models.at(input.size() % models.size()))}, options, Origin::Cups, report)
                 .pens.values)
            require(pen.power >= 0 && pen.power <= 100 && pen.speed.value_or(1) > 0);
    });
}

void fuzz_uris(std::string_view input) {
    std::string uri;
    attempt([&] { uri = device_uri(parse_device_uri(input)); });
    require(uri.empty() || device_uri(parse_device_uri(uri)) == uri);
}

void fuzz_materials(std::string_view input) {
    std::optional<Material> material;
    attempt([&] { material = parse_material("m", input, "m.toml"); });
    require(!material ||
            parse_material("m", material_text(*material), "m.toml").tables.size() == material->tables.size());
}

void fuzz_dxf(std::string_view input) {
    // Most of the limits are spent already, so that an input that runs into them does so soon.
    Budget budget;
    budget.add_objects(limits::objects - 2000);
    budget.add_points(limits::points - 50000);
    Report report;
    attempt([&] {
        const Source source = read_dxf(input, {all_settings()[0].for_reader(), budget, report});
        for (const Item& item : source.scenes.at(0).items)
            require(std::isfinite(item.box.area()));
    });
}

/// What Burin reads of an SVG file itself: its CSS, its values, its shapes and the places of its letters.
void fuzz_svg(std::string_view input) {
    svg::for_each_command(input, [](char, const svg::PathArguments&) {});
    svg::transform_in(input, true, 96);
    Report report;
    attempt([&] {
        const svg::XmlDocument document = svg::parse_xml(input, report);
        const std::vector<xmlNode*> elements = svg::elements_of(xmlDocGetRootElement(document.get()));
        const svg::StyleSheets sheets(elements, report);
        const svg::Style root = sheets.style_of(elements[0], nullptr);
        for (xmlNode* element : elements) {
            const svg::Element each{sheets.style_of(element, &root)};
            const svg::Figure figure = svg::figure_of(each, report);
            figure.flattened({}, 1e6);
            figure.vertices();
            for (const svg::Declaration& declaration : each.declarations) {
                svg::transform_in(declaration.value, declaration.of_css, 96);
                svg::length_in(declaration.value);
                svg::url_in(declaration.value);
            }
        }
        svg::place_letters(elements[0]);
    });
}

void fuzz_envelopes(std::string_view input) {
    attempt([&] { open_envelopes(input, models[0]); });
}

} // namespace
} // namespace burin

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
    using namespace burin;
    static const auto target = std::map<std::string, void (*)(std::string_view)>{
        {"decoders", fuzz_decoders},
        {"replies", fuzz_replies},
        {"options", fuzz_options},
        {"uris", fuzz_uris},
        {"materials", fuzz_materials},
        {"envelopes", fuzz_envelopes},
        {"dxf", fuzz_dxf},
        {"svg", fuzz_svg}}.at(environment("BURIN_FUZZ"));
    target({data, size});
    return 0;
}
