#include "backends/adapter.h"
#include "backends/device_lock.h"
#include "backends/scheduler/scheduler.h"
#include "cli/request.h"
#include "cli/terminal.h"
#include "common/messages/text.h"
#include "common/system/process.h"

#include <nlohmann/json.hpp>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>

namespace burin::cli {
namespace fs = std::filesystem;
namespace {

/// Each check throws an Error that names the trouble and its cure.
class Findings {
public:
    template <typename Check>
    void check(const std::string& subject, Check run_check) {
        std::string problem;
        try {
            run_check();
        } catch (const Error& error) {
            problem = error.what();
            ++problems;
        }
        list.push_back({{"check", subject}, {"ok", problem.empty()}, {"problem", problem}});
        rows.push_back({problem.empty() ? "ok" : "PROBLEM", problem.empty() ? subject : subject + ": " + problem});
    }

    Json list = Json::array();
    std::vector<std::vector<std::string>> rows;
    size_t problems = 0;
};

void check_ghostscript() {
    if (run({{"gs", "--version"}}).status != 0)
        throw Error(
            "setup"_code,
            "It is missing, so PostScript and EPS files are refused. Install it: sudo apt install ghostscript");
}

void check_installation() {
    const std::string named = environment("CUPS_SERVERBIN");
    const fs::path programs = named.empty() ? "/usr/lib/cups" : named;
    for (const char* name : {"filter/burin-filter", "backend/burin-serial", "backend/burin-usb",
                             "backend/burin-lpd", "backend/burin-udp"}) {
        const fs::path path = programs / name;
        struct stat status{};
        if (stat(path.c_str(), &status) != 0)
            throw Error("setup"_code, "{} is missing. Install the package printer-driver-burin.", path.string());
        if ((status.st_mode & (S_IWGRP | S_IWOTH)) != 0)
            throw Error("setup"_code,
                        "CUPS will not run {0}, because others can change it. Run: sudo chmod go-w {0}",
                        path.string());
    }
}

void check_materials() {
    std::vector<std::string> problems;
    all_materials(problems);
    if (!problems.empty())
        throw Error("setup"_code, "{}", joined(problems, " "));
}

/// Another program that has the device open, as far as this user can see.
std::string user_of(const fs::path& node) {
    std::error_code hidden;
    const fs::path real = fs::canonical(node, hidden);
    for (fs::directory_iterator process("/proc", hidden), end; process != end; process.increment(hidden)) {
        const auto id = parse_integer(process->path().filename().string());
        for (fs::directory_iterator file(process->path() / "fd", hidden); id && id != getpid() && file != end;
             file.increment(hidden))
            if (fs::read_symlink(file->path(), hidden) == real) {
                std::string name;
                std::getline(std::ifstream(process->path() / "comm"), name);
                return fmt::format("{} (process {})", printable(name), *id);
            }
    }
    return {};
}

bool is_running(std::string_view program) {
    std::error_code hidden;
    for (fs::directory_iterator process("/proc", hidden), end; process != end; process.increment(hidden))
        if (std::string name; std::getline(std::ifstream(process->path() / "comm"), name) && name == program)
            return true;
    return false;
}

std::unique_ptr<Port> port_at(const Address& address) {
    try {
        return find_port(address);
    } catch (const Unavailable& absent) {
        if (!std::holds_alternative<SerialAddress>(address) || !is_running("brltty"))
            throw;
        throw Error("setup"_code,
                    "{} Or brltty has taken the adapter for a braille display. If nobody here uses one: sudo apt "
                    "remove brltty",
                    absent.what());
    }
}

/// Does not open the device, because that can reset a controller.
void check_device(const std::string& uri) {
    if (uri.starts_with(preview_scheme)) {
        if (std::error_code hidden; !fs::is_directory(percent_decoded(uri.substr(preview_scheme.size())), hidden))
            throw Error("setup"_code, "The preview folder is missing. Make it, and let the user lp write in it.");
        return;
    }
    const Address address = parse_device_uri(uri);
    const std::unique_ptr<Port> port = port_at(address);
    if (!DeviceLock::take(port->identity()))
        throw Error("setup"_code,
                    "It is busy with a Burin job. Wait for that, or end it with `burin machine stop`.");
    if (const std::string program = port->node().empty() ? "" : user_of(port->node()); !program.empty())
        throw Error(
            "setup"_code, "It is busy: {} has it open. {}", program,
            program.starts_with("ModemManager")
                ? "Add the adapter's ids to a copy of 60-burin.rules in /etc/udev/rules.d, and plug it in again."
                : "Close that program.");
    if (!may_open(*port))
        throw forbidden(port->node());
    if (std::error_code absent;
        contains(port->node(), "/by-id/") &&
        !adapter_at("/sys/class/tty" / fs::canonical(port->node(), absent).filename()).has_own_number())
        throw Error("setup"_code, "The adapter has no serial number, so another of its kind could take this name. "
                                  "Use the one that `burin devices` lists.");
    if (const auto trouble = DeviceRecord::peek(address).trouble())
        throw Error("setup"_code, "{} Then release the next job, or run `burin machine QUEUE checked`.",
                    trouble->text);
}

void check_queue(const InstalledQueue& installed) {
    Report report;
    configure(installed.queue, {}, Origin::Incomplete, report);
    if (has_stale_ppd(installed))
        throw Error("setup"_code, "Its PPD is stale. Refresh it, keeping its defaults: sudo burin queue refresh {}",
                    installed.name);
    if (installed.shared && !offers_its_bed(installed))
        throw Error("setup"_code, "{}", bed_not_ready);
    if (installed.stopped)
        throw Error("setup"_code, "It is stopped. Start it: sudo cupsenable {}", installed.name);
    if (!installed.device.starts_with("burin-"))
        throw Error(
            "setup"_code,
            "Its backend is not Burin's, and may send a job twice. Change it: sudo burin queue set {} --device URI",
            installed.name);
}

} // namespace

void doctor_command(const Request& request) {
    Findings findings;
    std::vector<InstalledQueue> queues;
    findings.check("Ghostscript", check_ghostscript);
    findings.check("Filter and backends", check_installation);
    findings.check("Records of machines", [] { StateFolder().check(); });
    findings.check("Materials", check_materials);
    findings.check("CUPS", [&] { queues = find_queues(request.name); });
    for (const InstalledQueue& installed : queues) {
        findings.check("Queue " + installed.name, [&] { check_queue(installed); });
        if (installed.device.starts_with("burin-"))
            findings.check("Device " + installed.device, [&] { check_device(installed.device); });
    }
    if (!request.device.empty())
        findings.check("Device " + printable(request.device), [&] { check_device(request.device); });
    request.json ? print_json(findings.list) : print_table(findings.rows);
    if (findings.problems > 0)
        throw Error("setup"_code, "Found {}.", counted(findings.problems, "problem"));
}

} // namespace burin::cli
