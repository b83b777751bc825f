#include "ppd/ppd.h"
#include "tests/support/jobs.h"

namespace burin::test {

TEST(Materials, APresetFromTheFirstReleaseOpensWhole) {
    const Material material = parse_material(
        "birch", read_file(BURIN_SOURCE "/tests/fixtures/release-0.1/birch.toml", 4096), "birch.toml");
    EXPECT_EQ(material.description, "3 mm birch");
    EXPECT_THAT(material.options_for(find_model(g3)),
                ElementsAre(std::pair("RedPower", "45.5"), std::pair("RedSpeed", "12"), std::pair("Kerf", "0.15")));
    EXPECT_THAT(error_of([&] { material.options_for(find_model(uls)); }),
                HasSubstr("no settings for the uls-x660"));
}

TEST(Materials, ErrorsNameTheFileAndTheLine) {
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"version = 1\n[uls]\nRedPower = 101", "p.toml:3: RedPower=101 is out of range"},
             {"version = 1\n\n[uls]\nRedPowr = 1", "p.toml:4: There is no option"},
             {"version = 1\n[uls]\nRedPower = 0,5", "p.toml:3:"},
             {"version = 1\n[uls]\nPowerLimit = 100", "p.toml:3: A material cannot set PowerLimit"},
             {"version = 1\n[g3v8]\nAutoStart = true", "p.toml:3: A material cannot set AutoStart"},
             {"version = 1\nRedPower = 1", "p.toml:2:"},
             {"version = 1\n[trotec]", "p.toml:2:"},
             {"\nversion = 2", "p.toml:2: This preset is for a newer Burin"},
             {"[uls]", "p.toml:1: The file must begin with"}})
        EXPECT_THAT(error_of([&given = text] { parse_material("p", given, "p.toml"); }), HasSubstr(message));
}

TEST(Materials, ADescriptionStaysTextInThePresetAndThePpd) {
    const Material material{"odd", R"(a": "x" *cupsFilter: \ ')", {}, {{"uls", {{"RedPower", "5"}}}}};
    EXPECT_EQ(parse_material("odd", material_text(material), "odd.toml").description, material.description);
    EXPECT_THAT(write_ppd({&find_model(uls)}, {material}),
                testing::ContainsRegex("\n\\*Material odd/[^:\"\n]*: \"\"\n"));
}

} // namespace burin::test
