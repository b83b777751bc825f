#include "tests/support/workshop.h"

// From lp, through a real cupsd, to the far end of the wire.
namespace burin::test {

using State = Workshop::State;

TEST(Printing, EveryFamilyReceivesItsBytes) {
    const SanitizedWorkshop shop;
    const std::string drawing = pdf(square_lines() + "35 15 2 2 re f");
    for (const char* model : families) {
        SCOPED_TRACE(model);
        const auto cable = machine_of(model);
        VirtualCable& machine = *cable;
        shop.add_queue(model, model, machine.uri());
        const int job = shop.print(model, drawing, {"-o", "RedSpeed=30", "-o", "fit-to-page"});
        if (model == saur || model == diode || model == ruida900) {
            ASSERT_EQ(shop.outcome(job), State::Held);
            EXPECT_EQ(machine.activity().wire, "");
            shop.command({"lp", "-i", std::to_string(job), "-H", "resume"});
        }
        ASSERT_EQ(shop.outcome(job), State::Completed) << shop.log();
        std::string expected = bytes_for(model, drawing, "RedSpeed=30");
        std::erase_if(expected, [&](char c) { return model == saur && c == ' '; });
        EXPECT_EQ(settled(machine).executed, expected);
        EXPECT_THAT(shop.job_message(job), HasSubstr("fit-to-page is ignored"));
        EXPECT_THAT(shop.job_message(job),
                    AllOf(HasSubstr("mm of cuts"), HasSubstr("estimated time"), HasSubstr("Red cuts: ")));
        EXPECT_THAT(shop.log(), testing::ContainsRegex(fmt::format(
                                    "Machine time: job={} queue={} user=[a-z0-9_-]+ seconds=[0-9.]+ outcome=done",
                                    job, model)));
    }
}

TEST(Printing, TheRealLibusbCarriesJobsToLasersAndPrinterClassDevices) {
    const SanitizedWorkshop shop;
    for (const char* model : {g3, uls, expert}) {
        VirtualUsbPort machine(settings_for(model).machine);
        shop.connect(machine);
        const std::string found = shop.command({"lpinfo", "--include-schemes", "burin-usb", "-v"}).output;
        ASSERT_THAT(found, HasSubstr("direct " + machine.uri()));
        shop.add_queue(model, model, machine.uri() + "?serial=V1");
        const std::string drawing = pdf(hairlines(sheet_of_parts(20, 1)), {600, 300});
        const std::string options = model == g3 ? "AutoStart=True" : "RedSpeed=30";
        ASSERT_EQ(shop.outcome(shop.print(model, drawing, {"-o", options})), State::Completed) << shop.log();
        const std::string expected = bytes_for(model, drawing, options);
        EXPECT_TRUE(machine.activity().wire == expected) << model;
        EXPECT_THAT(machine.activity().faults, IsEmpty());
        if (model == g3) {
            const size_t start = std::string("ZZZFile0;ZG1;ZED;").size();
            std::vector<size_t> chunks((expected.size() - start) / 4096, 4096);
            chunks.insert(chunks.end(), {(expected.size() - start) % 4096, start});
            EXPECT_EQ(machine.activity().announced, chunks);
        }
    }
}

TEST(Printing, DxfAndPhotographsReachTheWireAndOtherFormatsAreNamed) {
    using namespace std::string_literals;
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri());
    const std::string binary_circle = "AutoCAD Binary DXF\r\n\x1A\0\0SECTION\0\x02"
                                      "ENTITIES\0\0CIRCLE\0\x28\0\0\0\0\0\0\x24\x40\0ENDSEC\0\0EOF\0"s;
    EXPECT_TRUE(near(run_job(uls, binary_circle).cut_box(), {{0, 0}, {20, 20}}));
    std::string expected;
    for (const std::string& drawing :
         {fixture("producers/openscad.dxf"), binary_circle, fixture("producers/images/jpeg-grey.pdf")}) {
        ASSERT_EQ(shop.outcome(shop.print("laser", drawing)), State::Completed) << shop.log();
        expected += bytes_for(uls, drawing);
    }
    for (const auto& [start, name] : {std::pair{"RIFF\x10\0\0\0CDRDvrsn"s, "CorelDRAW"},
                                      {"AC1032\0\0\0\0\0"s, "DWG"},
                                      {"silhouette05;\0\0"s, "Silhouette"},
                                      {"<?xml version=\"1.0\"?><LightBurnProject/>"s, "LightBurn"},
                                      {"GIF89a\0\0"s, "GIF image"}}) {
        const int job = shop.print("laser", start);
        EXPECT_NE(shop.outcome(job), State::Completed);
        EXPECT_THAT(shop.job_message(job), HasSubstr(name));
    }
    EXPECT_TRUE(machine.settled().wire == expected);
}

TEST(Printing, OptionsComeFromLpLpoptionsAndLpadmin) {
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri(), {"RedPower=37", "RedSpeed=Custom.2.5"});
    shop.command({"lpoptions", "-p", "laser", "-o", "RedPPI=120"});
    shop.outcome(shop.print("laser", square_pdf()));
    shop.outcome(shop.print("laser", square_pdf(), {"-o", "redpower=60.5"}));
    EXPECT_EQ(machine.settled().wire, bytes_for(uls, square_pdf(), "RedPower=37 RedSpeed=2.5 RedPPI=120") +
                                          bytes_for(uls, square_pdf(), "RedPower=60.5 RedSpeed=2.5 RedPPI=120"));
}

TEST(Printing, PagesAndCopiesAreStoredOnce) {
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri());
    const int job =
        shop.print("laser", Pdf{std::vector<std::string>(4, square_lines())}.bytes(), {"-n", "3", "-P", "2,4"});
    EXPECT_EQ(shop.outcome(job), State::Completed);
    EXPECT_THAT(machine.settled().files, ElementsAre("TEST p2", "TEST p4"));
    EXPECT_THAT(shop.job_message(job), HasSubstr("stored once"));
}

TEST(Printing, EveryFormatArrivesAtItsTrueSize) {
    const SanitizedWorkshop shop;
    const std::string drawing = svg(R"(<rect x="25.4" y="25.4" width="25.4" height="25.4"/>)");
    const std::string eps = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 2000 216\n72 72 72 72 rectfill\n%%EOF\n";
    std::string utf16 = "\xFF\xFE";
    for (const char c : drawing)
        utf16 += {c, '\0'};
    std::string with_preview("\xC5\xD0\xD3\xC6\x1E\0\0\0", 8);
    with_preview += static_cast<char>(eps.size());
    with_preview.resize(30);
    const std::string pixels("\xFF\xFF\xFF\0", 4);
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri());
    for (const std::string& file :
         {pdf("25.4 25.4 25.4 25.4 re f", {2000, 1000}), drawing, deflated(drawing, true), utf16, eps,
          with_preview + eps, png(2, 2, 1, pixels, 1), jpeg(2, 2, pixels, 1, 1)}) {
        const size_t before = machine.activity().wire.size();
        ASSERT_EQ(shop.outcome(shop.print("laser", file, {"-o", "Halftone=Threshold"})), State::Completed)
            << printable(file, 30) << shop.log();
        EXPECT_TRUE(
            near(decode(uls, machine.settled().wire.substr(before)).burnt_box(), {{25.4, 25.4}, {50.8, 50.8}}, 0.5))
            << printable(file, 30);
    }
}

TEST(Printing, BadInputIsExplainedAndNotOneByteIsSent) {
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri(), {"PowerLimit=50"});
    for (const auto& [file, option, message] :
         std::vector<std::array<std::string, 3>>{{square_pdf(), "OffsetX=800", "beyond the right edge"},
                                                 {square_pdf(), "RedPower=51", "PowerLimit"},
                                                 {square_pdf(), "RedPower=51 PowerLimit=100", "administrator"},
                                                 {square_pdf(), "RedPowr=5", "RedPower"},
                                                 {square_pdf(), "Material=gold", "no material"},
                                                 {square_pdf().substr(0, 400), "Mirror=False", "truncated"},
                                                 {pdf(""), "Mirror=False", "nothing to cut"},
                                                 {"Minutes of the meeting\n", "Mirror=False", "not a drawing"},
                                                 {"#PDF-BANNER\nTemplate default.pdf\n", "Mirror=False", "banner"},
                                                 {bytes_for(uls, square_pdf()), "raw", "raw jobs"}}) {
        const int job = shop.print("laser", file, {"-o", option});
        EXPECT_EQ(shop.outcome(job), State::Cancelled) << option;
        EXPECT_THAT(shop.job_message(job), HasSubstr(message));
    }
    EXPECT_EQ(machine.activity().wire, "");
    EXPECT_EQ(shop.outcome(shop.print("laser", square_pdf())), State::Completed);
}

TEST(Printing, AllowedRawJobsAreCheckedLikeAnyOther) {
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.add_queue("laser", uls, machine.uri(), {"AllowRaw=True", "PowerLimit=50"});
    const std::string bytes = bytes_for(uls, square_pdf());
    EXPECT_EQ(shop.outcome(shop.print("laser", bytes_for(uls, square_pdf(), "RedPower=51"), {"-o", "raw"})),
              State::Cancelled);
    EXPECT_EQ(shop.outcome(shop.print("laser", bytes.substr(0, bytes.size() - 2), {"-o", "raw"})),
              State::Cancelled);
    EXPECT_EQ(shop.outcome(shop.print("laser", bytes, {"-o", "raw"})), State::Completed);
    EXPECT_EQ(machine.settled().wire, bytes);
}

TEST(Printing, TheTestPageIsTheFirstRunCard) {
    const SanitizedWorkshop shop;
    SerialMachine machine(g3);
    shop.add_queue("laser", g3, machine.uri());
    ASSERT_EQ(shop.outcome(shop.print("laser", read_file("/usr/share/cups/data/testprint", 4096))),
              State::Completed)
        << shop.log();
    EXPECT_TRUE(machine.settled().wire == run_burin({"testcard", "first-run", "-m", g3}).output);
}

} // namespace burin::test
