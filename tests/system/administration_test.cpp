#include "tests/support/workshop.h"

#include <arpa/inet.h>
#include <nlohmann/json.hpp>

namespace burin::test {
namespace {

constexpr Workshop::State completed = Workshop::State::Completed;

nlohmann::json queue_of(const Workshop& shop, const std::string& name) {
    return nlohmann::json::parse(shop.burin({"queue", "list", name, "--json"}).output).at(0);
}

std::string ppd_of(const Workshop& shop, const std::string& name) {
    return shop.folder.get("etc/ppd/" + name + ".ppd");
}

int free_port() {
    const Descriptor probe(socket(AF_INET, SOCK_STREAM, 0));
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
    socklen_t size = sizeof address;
    EXPECT_EQ(bind(probe.get(), reinterpret_cast<sockaddr*>(&address), size), 0);
    getsockname(probe.get(), reinterpret_cast<sockaddr*>(&address), &size);
    return ntohs(address.sin_port);
}

} // namespace

TEST(Queues, AreAddedSafelyAndChangedWithoutLosingDefaults) {
    const SanitizedWorkshop shop;
    SerialMachine machine(g3);
    ASSERT_EQ(
        shop.burin({"queue", "add", "laser", "-m", g3, "--device", machine.uri(), "-o", "RedPower=33.5"}).status,
        0);
    EXPECT_EQ(shop.queue_attribute("laser", "printer-error-policy"), "abort-job");
    EXPECT_EQ(shop.queue_attribute("laser", "printer-is-shared"), "false");
    EXPECT_EQ(shop.outcome(shop.print("laser", square_pdf(), {"-o", "AutoStart=True"})),
              Workshop::State::Cancelled);
    shop.command({"lpadmin", "-p", "laser", "-o", "BlueSpeed=Custom.7.5"});
    EXPECT_EQ(shop.burin({"queue", "set", "laser", "-o", "PowerLimit=45"}).status, 0);
    EXPECT_EQ(queue_of(shop, "laser").at("defaults"),
              (nlohmann::json{
                  {"RedPower", "33.5"}, {"BlueSpeed", "7.5"}, {"PowerLimit", "45"}, {"AllowAutoStart", "False"}}));
    EXPECT_EQ(shop.burin({"queue", "add", "laser", "-m", uls, "--device", machine.uri()}).status, 1);
    EXPECT_EQ(shop.burin({"queue", "set", "laser", "-o", "PowerLimit=450"}).status, 1);
    EXPECT_THAT(shop.burin({"convert", "-d", "laser", "-o", "PowerLimit=100", shop.folder / "drawing"}).errors,
                HasSubstr("administrator"));
    EXPECT_EQ(shop.outcome(shop.print("laser", square_pdf())), completed);
    EXPECT_EQ(machine.settled().wire, bytes_for(g3, square_pdf(), "RedPower=33.5"));
    EXPECT_EQ(shop.burin({"queue", "remove", "laser"}).status, 0);
    EXPECT_EQ(shop.burin({"queue", "list", "--json"}).output, "[]\n");
}

TEST(Queues, FindTheirDeviceAndTheirDriver) {
    const SanitizedWorkshop shop;
    const VirtualUsbPort laser(settings_for(g3).machine);
    EXPECT_THAT(shop.command(Words{"env"} + laser.environment() +
                             Words{BURIN_BIN "/burin", "queue", "add", "laser", "-m", g3})
                    .output,
                HasSubstr(laser.uri()));
    EXPECT_THAT(shop.command({"lpinfo", "--make-and-model", "Lasersaur", "-m"}).output,
                HasSubstr("burin-driver:lasersaur.ppd"));
    shop.command({"lpadmin", "-p", "other", "-v", "burin-serial:/dev/ttyUSB9", "-m", "burin-driver:lasersaur.ppd"});
    EXPECT_EQ(queue_of(shop, "other").at("model"), saur);
}

TEST(Queues, ReleaseOneHeldJobAtATime) {
    const SanitizedWorkshop shop;
    SerialMachine machine(saur);
    shop.burin({"queue", "add", "laser", "-m", saur, "--device", machine.uri()});
    const std::array jobs{shop.print("laser", square_pdf()), shop.print("laser", square_pdf())};
    ASSERT_EQ(shop.outcome(jobs[1]), Workshop::State::Held);
    EXPECT_EQ(queue_of(shop, "laser").at("held").size(), 2U);
    shop.burin({"queue", "release", "laser"});
    EXPECT_EQ(shop.outcome(jobs[0]), completed);
    EXPECT_EQ(shop.state(jobs[1]), Workshop::State::Held);
    EXPECT_NEAR(machine.activity().marked_mm, 80, 1e-6);
}

TEST(Queues, APreviewQueuePrintsToAPicture) {
    const SanitizedWorkshop shop;
    ASSERT_EQ(shop.burin({"queue", "add", "look", "-m", saur, "--preview", shop.folder / "my pictures"}).status, 0);
    EXPECT_EQ(shop.outcome(shop.print("look", square_pdf(), {"-t", "../a b"})), completed) << shop.log();
    EXPECT_THAT(shop.folder.get("my pictures/1-___a_b.png"), StartsWith("\x89PNG"));
}

TEST(Queues, OfferAndApplyMaterials) {
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.burin({"queue", "add", "laser", "-m", uls, "--device", machine.uri(), "-o", "RedPPI=300"});
    ASSERT_EQ(shop.burin({"material", "add", "birch", "-m", "uls", "-o", "RedPower=70", "-o", "RedSpeed=3.5",
                          "--description", "3 mm"})
                  .status,
              0);
    EXPECT_THAT(ppd_of(shop, "laser"), HasSubstr("*Material birch/birch - 3 mm"));
    EXPECT_THAT(shop.burin({"material", "show", "birch"}).output, HasSubstr("[uls]\nRedPower = 70"));
    shop.outcome(shop.print("laser", square_pdf(), {"-o", "Material=birch", "-o", "RedSpeed=5"}));
    EXPECT_EQ(machine.settled().wire, bytes_for(uls, square_pdf(), "RedPower=70 RedSpeed=5 RedPPI=300"));
    shop.burin({"queue", "set", "laser", "-o", "Material=birch"});
    EXPECT_THAT(shop.burin({"material", "remove", "birch"}).errors, HasSubstr("default of the queue laser"));
    shop.burin({"queue", "set", "laser", "-o", "Material=None"});
    EXPECT_EQ(shop.burin({"material", "remove", "birch"}).status, 0);
    EXPECT_THAT(ppd_of(shop, "laser"), Not(HasSubstr("birch")));
}

TEST(Doctor, NamesEachTroubleAndItsCure) {
    const SanitizedWorkshop shop;
    SerialMachine machine(uls);
    shop.burin({"queue", "add", "laser", "-m", uls, "--device", machine.uri()});
    const Outcome healthy = shop.burin({"doctor"});
    EXPECT_EQ(healthy.status, 0) << healthy.output;
    EXPECT_THAT(shop.command({"env", "PATH=/nowhere", BURIN_BIN "/burin", "doctor"}).output,
                HasSubstr("apt install ghostscript"));
    {
        const Background other({"sh", "-c", R"(exec sleep 100 <"$0")", machine.uri().substr(13)});
        EXPECT_TRUE(eventually([&] { return contains(shop.burin({"doctor"}).output, "busy: sleep"); }));
    }
    shop.folder.put("materials/new.toml", "version = 1\n[uls]\nRedPower = 5\n");
    shop.folder.put("materials/bad.toml", "version = 1\n[uls]\nRedPower = 500\n");
    machine.unplug();
    const Outcome troubled = shop.burin({"doctor"});
    EXPECT_EQ(troubled.status, 1);
    EXPECT_THAT(troubled.output, AllOf(HasSubstr("burin queue refresh laser"), HasSubstr("bad.toml:3"),
                                       HasSubstr("check its cable")));
    shop.burin({"queue", "refresh"});
    EXPECT_THAT(shop.burin({"doctor"}).output, Not(HasSubstr("stale")));
}

TEST(Sharing, ASecondCupsKeepsOptionsAndTrueSize) {
    const int port = free_port();
    const SanitizedWorkshop shop(port);
    const SanitizedWorkshop laptop;
    SerialMachine machine(uls);
    shop.burin({"queue", "add", "laser", "-m", uls, "--device", machine.uri(), "--shared"});
    laptop.command({"lpadmin", "-p", "remote", "-E", "-v", fmt::format("ipp://127.0.0.1:{}/printers/laser", port)});
    const std::string large = pdf(hairlines({square({600, 300}, 100)}), {800, 450});
    EXPECT_EQ(laptop.outcome(laptop.print("remote", large,
                                          {"-o", "RedPower=61.5", "-o", "RedSpeed=7", "-o", "AirAssist=True"})),
              completed)
        << laptop.log();
    EXPECT_EQ(shop.outcome(1), completed);
    const Result result = decode(uls, machine.settled().wire);
    EXPECT_TRUE(near(result.cut_box(), {{600, 300}, {700, 400}}));
    EXPECT_EQ(std::pair(result.cuts[0].tool.power, result.cuts[0].tool.speed), std::pair(61.5, 7.0));
    EXPECT_THAT(result.bytes, HasSubstr("\x1B\x61\x02"));
}

TEST(Sharing, ADriverlessClientGetsTheMaterialsAndTheBed) {
    const int port = free_port();
    SanitizedWorkshop shop(port);
    const SanitizedWorkshop laptop;
    SerialMachine machine(uls);
    // CUPS would take both of these for card stock.
    shop.burin({"material", "add", "card-2.5mm", "-m", uls, "-o", "RedPower=33"});
    shop.burin({"material", "add", "cardboard", "-m", uls, "-o", "RedPower=44"});
    EXPECT_THAT(shop.burin({"queue", "add", "laser", "-m", uls, "--device", machine.uri(), "--shared"}).errors,
                HasSubstr("ReadyPaperSizes=Bed"));
    shop.configure("ReadyPaperSizes Bed");
    shop.burin({"queue", "set", "laser", "--shared"});
    EXPECT_THAT(shop.queue_attribute("laser", "media-ready"), AllOf(HasSubstr("32x18in"), Not(HasSubstr(","))));
    EXPECT_THAT(shop.burin({"doctor"}).output, Not(HasSubstr("ReadyPaperSizes")));
    laptop.command({"lpadmin", "-p", "remote", "-E", "-m", "everywhere", "-v",
                    fmt::format("ipp://127.0.0.1:{}/printers/laser", port)});
    std::string offered;
    ASSERT_TRUE(eventually([&] {
        return contains(offered = laptop.command({"lpoptions", "-p", "remote", "-l"}).output, "MediaType");
    }));
    EXPECT_THAT(offered, AllOf(HasSubstr("CutCardboard"), HasSubstr("32x18")));

    const std::string large = pdf(hairlines({square({600, 300}, 100)}), {800, 450});
    int number = 0;
    for (const auto& [option, power] :
         {std::pair{"MediaType=CutCardboard", 44}, {"media-type=cut-card-2.5mm", 33}, {"copies=1", 20}}) {
        EXPECT_EQ(laptop.outcome(laptop.print("remote", large, {"-o", option})), completed) << laptop.log();
        EXPECT_EQ(shop.outcome(++number), completed) << shop.job_message(number);
        const Trace cut = decode(uls, machine.settled().wire).cuts.back();
        EXPECT_TRUE(near(bounds(cut.path), {{600, 300}, {700, 400}}));
        EXPECT_EQ(cut.tool.power, power) << option;
    }
    const size_t before = machine.settled().wire.size();
    laptop.outcome(
        laptop.print("remote", svg(boxed(square_box, "stroke:red")), {"-o", "document-format=text/plain"}));
    EXPECT_EQ(shop.outcome(++number), Workshop::State::Cancelled);
    EXPECT_THAT(shop.job_message(number), HasSubstr("took the file for text"));
    EXPECT_THAT(shop.burin({"print", "-d", "laser", "-o", "MediaType=Oak", shop.folder.put("a", large)}).errors,
                HasSubstr("none of this queue's materials"));
    EXPECT_EQ(machine.settled().wire.size(), before);
}

TEST(Sharing, AClassUsesWhicheverMachineIsFreeAndOn) {
    const SanitizedWorkshop shop;
    SerialMachine left(expert);
    SerialMachine right(expert);
    for (const auto& [name, machine] : {std::pair{"left", &left}, {"right", &right}}) {
        shop.burin({"queue", "add", name, "-m", expert, "--device", machine->uri()});
        shop.command({"lpadmin", "-p", name, "-c", "cutters"});
        machine->set({.paused = true});
    }
    shop.command({"lpadmin", "-p", "cutters", "-E"});
    const std::array jobs{shop.print("cutters", long_job(expert)), shop.print("cutters", long_job(expert))};
    ASSERT_TRUE(eventually([&] { return left.activity().busy && right.activity().busy; })) << shop.log();
    left.set({});
    right.set({});
    const std::string one = bytes_for(expert, long_job(expert));
    EXPECT_TRUE(shop.outcome(jobs[0]) == completed && shop.outcome(jobs[1]) == completed);
    EXPECT_TRUE(left.settled().wire == one && right.settled().wire == one);
    left.unplug();
    for (int job = 0; job < 2; ++job)
        EXPECT_TRUE(shop.reaches(shop.print("cutters", square_pdf()), completed)) << shop.log();
    EXPECT_EQ(right.settled().wire.substr(one.size()),
              bytes_for(expert, square_pdf()) + bytes_for(expert, square_pdf()));
}

} // namespace burin::test
