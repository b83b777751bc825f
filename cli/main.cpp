#include "cli/request.h"
#include "cli/terminal.h"
#include "common/families/family.h"
#include "common/messages/text.h"
#include "workshop/worker.h"

#include <CLI/CLI.hpp>

namespace burin::cli {
namespace {

/// Declares the flags of one subcommand.
class Subcommand {
public:
    Subcommand(CLI::App& parent, const std::string& name, const std::string& help, Request& request,
               void (*run)(const Request&))
        : app(*parent.add_subcommand(name, help)), request_(request) {
        app.callback([run, &request] { run(request); });
    }

    Subcommand& text(const std::string& names, std::string Request::* field, const std::string& kind,
                     const std::string& help, bool required = false) {
        app.add_option(names, request_.*field, help)->type_name(kind)->required(required);
        return *this;
    }

    Subcommand& flag(const std::string& names, bool Request::* field, const std::string& help) {
        app.add_flag(names, request_.*field, help);
        return *this;
    }

    Subcommand& options(const std::string& help = "An option, as for lp; `burin options` lists them") {
        app.add_option("-o,--option", request_.options, help)->type_name("NAME=VALUE")->allow_extra_args(false);
        return *this;
    }

    Subcommand& target() {
        text("-m,--model", &Request::model, "MODEL", "The machine; `burin models` lists them");
        return text("-d,--queue", &Request::queue, "QUEUE",
                    "Take the model, defaults and device of a queue instead");
    }

    Subcommand& job(const std::string& file_help) {
        target().options().text("-t,--title", &Request::title, "TEXT", "The job's name; the file's by default");
        return text("FILE", &Request::file, "", file_help + ", or - for standard input", true);
    }

    Subcommand& json() { return flag("--json", &Request::json, "Print JSON"); }
    Subcommand& yes() {
        return flag("-y,--yes", &Request::yes, "Do not ask before firing the beam or writing stored settings");
    }
    Subcommand& checked() {
        return flag("--checked", &Request::checked,
                    "Somebody has looked at the machine since it was stopped, or a job broke off");
    }
    Subcommand& device() {
        return text("--device", &Request::device, "URI", "The machine's port; `burin devices` lists them");
    }
    Subcommand& output(const std::string& help) { return text("--output", &Request::output, "PATH", help); }
    Subcommand& name(const std::string& kind, const std::string& help, bool required = true) {
        return text(kind, &Request::name, "", help, required);
    }

    CLI::App& app;

private:
    Request& request_;
};

void declare_jobs(CLI::App& app, Request& request) {
    Subcommand(app, "convert", "Turn a drawing into machine bytes", request, convert_command)
        .job("The drawing")
        .output("Where the bytes go; standard output by default");
    Subcommand(app, "preview", "Show what the machine will do, with lengths and time", request, preview_command)
        .job("A drawing or machine bytes")
        .output("The picture: .png, .svg or .pdf")
        .flag("--original", &Request::original, "Show the page as its author sees it, beside the result")
        .json();
    Subcommand(app, "send", "Send a drawing to a machine, without CUPS", request, send_command)
        .job("The drawing")
        .device()
        .checked()
        .flag("--wait", &Request::wait, "Wait for a machine that is not connected yet")
        .flag("--raw", &Request::raw, "FILE holds machine bytes; check them and send them");
    Subcommand card(app, "testcard", "Make a card for finding settings", request, testcard_command);
    card.app.add_option("CARD", request.name, "Which card")
        ->required()
        ->check(CLI::IsMember({"first-run", "grid", "kerf"}));
    card.target()
        .options()
        .device()
        .output("A picture (.png, .svg or .pdf), or else machine bytes; without it the card is sent")
        .text("--power,--force", &Request::strengths, "LIST", "The grid's powers or forces, such as 10,20,30")
        .text("--speed", &Request::speeds, "LIST", "The grid's speeds")
        .json()
        .checked()
        .yes();
    Subcommand(app, "simulate",
               "Check a file of machine bytes, or be a machine on a virtual serial port or on loopback", request,
               simulate_command)
        .target()
        .options()
        .text("FILE", &Request::file, "", "Machine bytes. Without it, print a device URI and wait for jobs")
        .output("A picture of the latest job")
        .text("--link", &Request::link, "PATH", "A name for the virtual port")
        .text("--save", &Request::save, "PATH", "The bytes of the latest job")
        .flag("--once", &Request::once, "End after one job")
        .json();
}

void declare_printing(CLI::App& app, Request& request) {
    Subcommand(app, "print", "Print through CUPS, wait, and report", request, print_command)
        .text("-d,--queue", &Request::queue, "QUEUE", "The queue or class", true)
        .options()
        .text("-t,--title", &Request::title, "TEXT", "The job's name; the file's by default")
        .text("FILE", &Request::file, "", "The drawing, or - for standard input", true)
        .flag("--hold", &Request::hold, "Hold the job for a look, whatever the queue does")
        .flag("--wait", &Request::wait, "Go on waiting while the job is held")
        .json();
    Subcommand(app, "jobs", "List recent jobs, with their outcomes and notices", request, jobs_command)
        .name("QUEUE", "Only this queue or class", false)
        .json();
    Subcommand(app, "notify", "Tell your desktop what becomes of your jobs", request, notify_command);
    Subcommand(app, "serve", "Serve the workshop page", request, serve_command)
        .text("--listen", &Request::listen, "HOST:PORT", "127.0.0.1:8631 by default. Beyond loopback, users log in")
        .flag("--login", &Request::login, "Have users log in on loopback too, as behind a proxy")
        .text("--name", &Request::host_name, "HOST", "Another name by which browsers reach the page")
        .text("--certificate", &Request::certificate, "PATH", "For TLS, in PEM form")
        .text("--key", &Request::key, "PATH", "The certificate's private key");
}

void declare_machines(CLI::App& app, Request& request) {
    Subcommand(app, "models", "List the machines that Burin drives", request, models_command).json();
    Subcommand(app, "options", "List a model's options", request, options_command)
        .target()
        .json()
        .flag("--reference", &Request::reference, "Print the manual's page for all models");
    Subcommand(app, "ppd", "Print a model's PPD", request, ppd_command)
        .target()
        .options("A default")
        .output("Where it goes; standard output by default");
    Subcommand(app, "devices", "List serial ports and USB machines", request, devices_command).json();
    Subcommand machine(app, "machine", "Control or question a machine", request, machine_command);
    machine.app
        .add_option("WORDS", request.words, "[QUEUE] COMMAND [ARGUMENTS]. Without a command, list the machine's")
        ->type_name("");
    machine.target().options().device().json().checked().yes();
    Subcommand(app, "doctor", "Look for the usual troubles, and name their cures", request, doctor_command)
        .name("QUEUE", "Only this queue", false)
        .device()
        .json();
}

void declare_queues(CLI::App& app, Request& request) {
    CLI::App& queue = *app.add_subcommand("queue", "Set up and run CUPS queues")->require_subcommand(1);
    Subcommand(queue, "add", "Make a queue with safe defaults", request, queue_add_command)
        .name("NAME", "The queue's name")
        .text("-m,--model", &Request::model, "MODEL", "The machine", true)
        .device()
        .options("A default")
        .text("--preview", &Request::folder, "FOLDER", "Print to pictures in this folder instead of a machine")
        .flag("--shared", &Request::shared, "Let other computers print to it");
    Subcommand(queue, "list", "Show the queues, their defaults and their held jobs", request, queue_list_command)
        .name("NAME", "Only this queue or class", false)
        .json();
    Subcommand(queue, "set", "Change a queue's defaults, device or sharing", request, queue_set_command)
        .name("NAME", "The queue")
        .device()
        .options("A default")
        .flag("--shared", &Request::shared, "Let other computers print to it")
        .flag("--not-shared", &Request::not_shared, "Keep it to this computer");
    Subcommand(queue, "release", "Let one held job run", request, queue_release_command)
        .name("JOB", "A job's number, or a queue or class for its oldest held job");
    Subcommand(queue, "refresh", "Bring PPDs up to date, keeping their defaults", request, queue_refresh_command)
        .name("NAME", "Only this queue", false);
    Subcommand(queue, "remove", "Delete a queue", request, queue_remove_command).name("NAME", "The queue");

    CLI::App& material = *app.add_subcommand("material", "Keep presets for materials")->require_subcommand(1);
    Subcommand(material, "list", "List the presets", request, material_list_command)
        .text("-m,--model", &Request::model, "MODEL", "Only those for this machine")
        .json();
    Subcommand(material, "show", "Show a preset", request, material_show_command).name("NAME", "The preset").json();
    Subcommand(material, "add", "Add a preset, or change values in one", request, material_add_command)
        .name("NAME", "The preset")
        .text("-m,--model", &Request::model, "MODEL", "The model, or a whole family: " + family_ids(" or "))
        .text("-d,--queue", &Request::queue, "QUEUE", "The model of this queue")
        .options("A value")
        .text("--description", &Request::description, "TEXT", "What print dialogs show beside the name");
    Subcommand(material, "remove", "Delete a preset", request, material_remove_command).name("NAME", "The preset");
}

void check_first_word(const CLI::App& app, const std::string& word) {
    std::vector<std::string> names;
    for (const CLI::App* command : app.get_subcommands({}))
        names.push_back(command->get_name());
    if (!word.starts_with('-') && std::ranges::find(names, word) == names.end())
        throw UsageError("There is no command {}.{} `burin --help` lists them.", in_quotes(word),
                         suggestion(word, names));
}

int run(int argc, char** argv) {
    if (argc == 3 && argv[1] == workshop::worker_word)
        return workshop::work_for(argv[2]);
    Request request;
    CLI::App app("Burin drives laser and vinyl cutters.", "burin");
    app.set_version_flag("--version", "burin " BURIN_VERSION);
    app.require_subcommand(1);
    declare_jobs(app, request);
    declare_printing(app, request);
    declare_machines(app, request);
    declare_queues(app, request);
    if (argc > 1)
        check_first_word(app, argv[1]);
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& help) {
        return app.exit(help);
    } catch (const CLI::ParseError& error) {
        throw UsageError("{}. Add --help to see how it is used.", error.what());
    }
    return 0;
}

} // namespace
} // namespace burin::cli

int main(int argc, char** argv) {
    try {
        return burin::cli::run(argc, argv);
    } catch (const std::exception& error) {
        burin::cli::say("burin: " + burin::explain(error).text);
        return dynamic_cast<const burin::UsageError*>(&error) != nullptr ? 2 : 1;
    }
}
