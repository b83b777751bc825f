#include "tests/support/workshop.h"

#include "common/system/handle.h"

#include <cups/cups.h>

#include <csignal>
#include <fstream>

namespace burin::test {

namespace {

/// The records of a test's machines go with the test, and no test reaches the computer's own logind.
[[maybe_unused]] const bool own_records = [] {
    static const Scratch scratch;
    return setenv("BURIN_STATE", (scratch / "records").c_str(), 1) == 0 &&
           setenv("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=/nonexistent", 1) == 0;
}();

} // namespace

SerialMachine::SerialMachine(std::string_view model)
    : VirtualSerialPort(settings_for(model).machine, path() / "port") {
    set({.time_scale = 1000});
}

Activity settled(VirtualCable& machine) {
    EXPECT_TRUE(eventually([&] { return !machine.in_use() && !machine.activity().busy; }));
    return machine.activity();
}

std::unique_ptr<VirtualCable> machine_of(std::string_view model) {
    const MachineSettings settings = settings_for(model).machine;
    if (settings.family->ports.network == Network::None)
        return std::make_unique<SerialMachine>(model);
    return std::make_unique<VirtualNetworkPort>(settings);
}

Workshop::Workshop(int port, Words variables, std::string bin)
    : port_(port), variables_(std::move(variables)), bin_(std::move(bin)) {
    std::filesystem::create_directory(folder / "bin");
    for (const std::string name : {"filter", "driver", "serial", "usb", "lpd", "udp", "preview"})
        std::filesystem::create_symlink(fmt::format("{}/burin-{}", name == "filter" ? bin_ : BURIN_BIN, name),
                                        folder / ("bin/burin-" + name));
    start();
}

void Workshop::start() {
    cupsd_.emplace(Words{BURIN_SOURCE "/install/private-cups", folder.path(), folder / "bin",
                         port_ > 0 ? std::to_string(port_) : ""},
                   variables_);
    if (!eventually([&] { return contains(command({"lpstat", "-r"}).output, "is running"); }))
        throw Error("system"_code, "cupsd did not start: {} {}", cupsd_->output(), log());
}

Workshop::~Workshop() {
    if (cupsd_)
        command({"cancel", "-a"});
}

void Workshop::configure(const std::string& line) {
    folder.put("etc/cupsd.conf", folder.get("etc/cupsd.conf") + line + "\n");
    restart(SIGTERM);
}

void Workshop::stop_cupsd() {
    cupsd_.reset();
}

void Workshop::restart(int signal) {
    cupsd_->signal(signal);
    cupsd_->wait();
    start();
}

Outcome Workshop::command(const Words& arguments) const {
    // Debian leaves lpadmin's folder off an ordinary user's path.
    return run_program(arguments,
                       {"PATH=" + environment("PATH") + ":/usr/sbin", "CUPS_SERVER=" + folder / "socket",
                        "CUPS_SERVERBIN=" + folder / "lib", "BURIN_MATERIALS=" + folder / "materials",
                        "HOME=" + folder.path().string(), "CUPS_SERVERROOT=" + folder / "etc", "LC_ALL=C.UTF-8"});
}

void Workshop::add_queue(const std::string& name, std::string_view model, const std::string& device,
                         const Words& defaults) const {
    Words arguments{"lpadmin", "-p",
                    name,      "-E",
                    "-v",      device,
                    "-P",      folder.put(name + ".ppd", burin({"ppd", "-m", std::string(model)}).output),
                    "-o",      "printer-error-policy=retry-job"};
    for (const std::string& option : defaults)
        arguments = arguments + Words{"-o", option};
    const Outcome outcome = command(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
}

void Workshop::connect(const VirtualUsbPort& machine) const {
    const std::string backend = folder / "lib/backend/burin-usb";
    if (!std::filesystem::exists(folder / "burin-usb"))
        std::filesystem::rename(backend, folder / "burin-usb");
    write_file(backend, fmt::format("#!/bin/sh\nexec env {} {} \"$@\"\n", joined(machine.environment(), " "),
                                    folder / "burin-usb"));
    std::filesystem::permissions(backend, std::filesystem::perms::owner_all);
}

int Workshop::print(const std::string& queue, const std::string& document, const Words& arguments) const {
    const Outcome outcome =
        command(Words{"lp", "-d", queue, "-t", "TEST"} + arguments + Words{folder.put("drawing", document)});
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return outcome.status == 0 ? std::stoi(outcome.output.substr(outcome.output.rfind('-') + 1)) : 0;
}

std::string Workshop::attribute(bool of_job, const std::string& uri, const char* name) const {
    const Handle<http_t, httpClose> server(
        httpConnect2((folder / "socket").c_str(), 0, nullptr, AF_UNSPEC, HTTP_ENCRYPTION_NEVER, 1, 5000, nullptr));
    if (!server)
        return {};
    ipp_t* request = ippNewRequest(of_job ? IPP_OP_GET_JOB_ATTRIBUTES : IPP_OP_GET_PRINTER_ATTRIBUTES);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, of_job ? "job-uri" : "printer-uri", nullptr,
                 ("ipp://localhost" + uri).c_str());
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", nullptr, cupsUser());
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes", nullptr, name);
    const Handle<ipp_t, ippDelete> response(cupsDoRequest(server.get(), request, "/"));
    std::array<char, 4096> text{};
    ipp_attribute_t* found = ippFindAttribute(response.get(), name, IPP_TAG_ZERO);
    if (ippGetValueTag(found) == IPP_TAG_TEXT)
        return ippGetString(found, 0, nullptr);
    ippAttributeString(found, text.data(), text.size());
    return text.data();
}

Workshop::State Workshop::state(int job) const {
    const Words names{"pending",  "pending-held", "processing", "processing-stopped",
                      "canceled", "aborted",      "completed"};
    const auto found = std::ranges::find(names, attribute(true, fmt::format("/jobs/{}", job), "job-state"));
    return found == names.end() ? State::Unknown : static_cast<State>(3 + (found - names.begin()));
}

Workshop::State Workshop::outcome(int job) const {
    State last = State::Unknown;
    EXPECT_TRUE(eventually([&] {
        return (last = state(job)) != State::Pending && last != State::Printing && backend_of(job) == 0;
    })) << log();
    return last;
}

std::string Workshop::job_message(int job) const {
    return attribute(true, fmt::format("/jobs/{}", job), "job-printer-state-message");
}

std::string Workshop::queue_attribute(const std::string& queue, const char* name) const {
    return attribute(false, "/printers/" + queue, name);
}

pid_t Workshop::backend_of(int job) const {
    const std::string text = log();
    const size_t line = text.rfind(fmt::format("[Job {}] Started backend", job));
    if (line == std::string::npos)
        return 0;
    const pid_t id = std::stoi(text.substr(text.find("(PID ", line) + 5));
    // The number is ours only while the process has this cupsd's folder in its environment.
    std::string variables;
    std::getline(std::ifstream(fmt::format("/proc/{}/environ", id)), variables, '\1');
    return contains(variables, folder.path().string()) ? id : 0;
}

std::string many_parts(std::string_view model) {
    const std::string lines = hairlines(sheet_of_parts(model == saur ? 4 : model == diode ? 14 : 250, 1));
    return pdf((model == diode ? "0.5 0 0 0.5 0 0 cm " : "") + lines, {600, 300});
}

std::string long_job(std::string_view model) {
    if (model == saur || model == diode)
        return many_parts(model);
    Paths gears;
    for (const double y : {50, 150, 250}) {
        for (const double x : {50, 150, 250, 350, 450, 550}) {
            Path& gear = gears.emplace_back(polygon({x, y}, 45, 880));
            for (size_t root = 1; root < gear.size(); root += 2)
                gear[root] = between(gear[root], {x, y}, 0.01);
        }
    }
    return pdf(hairlines(gears), {600, 300});
}

} // namespace burin::test
