#include "common/families/g3v8.h"
#include "ppd/options/option_table.h"
#include "ppd/ppd.h"
#include "tests/support/jobs.h"
#include "tests/support/programs.h"

namespace burin::test {
namespace {

Settings from_cups(const OptionValues& defaults, const OptionValues& job, const char* model = g3) {
    Report report;
    return configure({&find_model(model), defaults}, job, Origin::Cups, report);
}

std::string wrong_option(const std::string& option) {
    return error_of([&] { settings_for(g3, option); });
}

} // namespace

TEST(Options, TakeAnyValueInRangeHoweverItIsTyped) {
    for (const char* typed :
         {"RedSpeed=0.5", "RedSpeed=0,5", "redspeed=0.5", "RedSpeed=Custom.0.5", "REDSPEED=0.5mm/s"})
        EXPECT_EQ(settings_for(g3, typed).pens[Pen::Red].speed, 0.5) << typed;
    for (const char* typed : {"Resolution=333dpi", "Resolution=333", "resolution=333x333dpi"})
        EXPECT_EQ(settings_for(g3, typed).engrave.dpi, 333) << typed;
}

TEST(Options, NameTheCauseAndTheCure) {
    EXPECT_THAT(wrong_option("RedPower=101"), AllOf(HasSubstr("RedPower=101"), HasSubstr("0 to 100")));
    EXPECT_THAT(wrong_option("RedPower=nan"), HasSubstr("cannot be"));
    EXPECT_THAT(wrong_option("RedPasses=1.5"), HasSubstr("whole number"));
    EXPECT_THAT(wrong_option("RedSpeed=1,000"), HasSubstr("thousands"));
    EXPECT_THAT(wrong_option("RedPowr=5"), HasSubstr("Did you mean RedPower?"));
    EXPECT_THAT(wrong_option("RedPPI=500"), HasSubstr("has no option RedPPI"));
    EXPECT_THAT(wrong_option("page-ranges=3-1"), HasSubstr("page-ranges"));
}

TEST(Options, CupsMayAddItsOwnButAMisspeltOneIsRefused) {
    EXPECT_EQ(
        from_cups({}, {{"job-uuid", "urn:uuid:1"}, {"finishings", "3"}, {"Collate", "false"}, {"RedPower", "7"}})
            .pens[Pen::Red]
            .power,
        7);
    EXPECT_THAT(error_of([] { from_cups({}, {{"RedPwer", "7"}}); }), HasSubstr("RedPower"));
}

TEST(Options, NoJobOverridesTheAdministrator) {
    for (const char* model : families) {
        const OptionTable table(find_model(model));
        for (const Option& option : table.options()) {
            if (!option.for_administrator())
                continue;
            const std::string other =
                option.range ? decimal(option.range->least + 1)
                             : option.words[option.words[0].value == option.default_value ? 1 : 0].value;
            EXPECT_THAT(error_of([&] { from_cups({}, {{option.name, other}}, model); }), HasSubstr("administrator"))
                << option.name;
        }
    }
    EXPECT_EQ(from_cups({{"PowerLimit", "40"}}, {{"PowerLimit", "40"}}).machine.power_limit, 40);
}

TEST(Options, LasersStartAtLowPowerAndWaitForAPerson) {
    for (const Model& model : all_models()) {
        const Settings settings = settings_for(model.id);
        for (const PenSettings& pen : settings.pens.values)
            EXPECT_LE(pen.power, 20);
        EXPECT_FALSE(model.family == &g3v8::family && settings.own<g3v8::JobSettings>().auto_start);
        EXPECT_EQ(settings.machine.hold_jobs,
                  model.family->laser && !model.family->stores_files ? Holding::All : Holding::None);
    }
}

TEST(Options, AMaterialBeatsEchoedDefaultsAndLosesToAChoice) {
    const OptionValues dialog{{"Material", "acrylic-6mm-40w"},
                              {"RedPower", "20"},
                              {"RedSpeed", "Auto"},
                              {"RedPPI", "300"},
                              {"BluePower", "20"},
                              {"Mirror", "False"}};
    const PenSettings red = from_cups({}, dialog, uls).pens[Pen::Red];
    EXPECT_EQ(red.power, 100);
    EXPECT_EQ(red.speed, 0.9);
    EXPECT_EQ(red.ppi, 300);
    EXPECT_EQ(from_cups({}, {{"Material", "acrylic-6mm-40w"}, {"RedPower", "20"}}, uls).pens[Pen::Red].power, 20);
}

TEST(Ppd, EveryModelPassesCupstestppd) {
    const Scratch scratch;
    std::vector<std::string> problems;
    Words command{"cupstestppd", "-I", "filters"};
    for (const Model& model : all_models())
        command.push_back(
            scratch.put(std::string(model.id) + ".ppd", write_ppd({&model}, all_materials(problems))));
    const Outcome outcome = run({command});
    EXPECT_EQ(outcome.status, 0) << outcome.output;
    EXPECT_EQ(count_of(outcome.output, ": PASS"), all_models().size());
}

TEST(Ppd, KeepsEveryDefaultWhenItIsWrittenAgain) {
    const Queue queue = with_defaults({&find_model(g3)}, {{"RedPower", "37.5"},
                                                          {"BedWidth", "512"},
                                                          {"BlueLayer", "Cut lines"},
                                                          {"Resolution", "400"},
                                                          {"FlipX", "True"}});
    const std::string ppd = write_ppd(read_ppd(write_ppd(queue, {})), {});
    Report report;
    const Settings settings = configure(read_ppd(ppd), {}, Origin::Cups, report);
    EXPECT_EQ(settings.pens[Pen::Red].power, 37.5);
    EXPECT_EQ(settings.machine.bed_width, 512);
    EXPECT_EQ(settings.engrave.dpi, 400);
    EXPECT_TRUE(settings.machine.flip_x);
    EXPECT_THAT(settings.pens[Pen::Blue].layers, ElementsAre("Cut lines"));
    EXPECT_THAT(ppd, HasSubstr("*ImageableArea Bed/Bed, 512 x 400 mm: \"0 0 1451.34 1133.86\""));
}

TEST(Ppd, PutsTheCommonChoicesFirstAndUnitsInLabels) {
    const std::string ppd = write_ppd({&find_model(g3)}, {});
    for (const char* common : {"*OpenUI *Material/", "*OpenUI *Cut/", "*OpenUI *Resolution/", "*OpenUI *Position/"})
        EXPECT_LT(ppd.find(common), ppd.find("*CloseGroup")) << common;
    EXPECT_THAT(ppd, HasSubstr("*OpenUI *RedSpeed/Red speed (mm/s)"));
}

/// Queues that the first release made, each with a few defaults changed, must go on meaning the same.
TEST(Ppd, QueuesFromTheFirstReleaseOpenWhole) {
    for (const char* model : {uls, g3, saur, expert, io30}) {
        const Queue queue = read_ppd(
            read_file(fmt::format("{}/tests/fixtures/release-0.1/{}.defaults", BURIN_SOURCE, model), 1U << 20U));
        const OptionTable table(*queue.model);
        for (const auto& [name, value] : queue.defaults) {
            ASSERT_NE(table.find(name), nullptr) << name;
            EXPECT_NO_THROW(table.find(name)->checked(value));
        }
        Report report;
        EXPECT_EQ(configure(queue, {}, Origin::Cups, report).pens[Pen::Red].passes, 3);
    }
}

} // namespace burin::test
