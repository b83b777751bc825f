#pragma once

#include <string>
#include <vector>

// The `burin` command. main.cpp fills in a Request, and each subcommand is a function of it.
namespace burin::cli {

/// Everything that a command line can say. Each subcommand offers only the flags that it reads.
struct Request {
    std::string model;
    std::string queue;
    std::vector<std::string> options;
    std::string file;
    std::string output;
    std::string device;
    std::string title;
    std::string name;
    std::string description;
    std::string folder;
    std::string link;
    std::string save;
    std::string strengths;
    std::string speeds;
    std::string listen;
    std::string host_name;
    std::string certificate;
    std::string key;
    std::vector<std::string> words;
    bool json = false;
    bool original = false;
    bool yes = false;
    bool checked = false;
    bool wait = false;
    bool raw = false;
    bool once = false;
    bool reference = false;
    bool shared = false;
    bool not_shared = false;
    bool hold = false;
    bool login = false;
};

void convert_command(const Request& request);
void preview_command(const Request& request);
void send_command(const Request& request);
void testcard_command(const Request& request);
void simulate_command(const Request& request);

void print_command(const Request& request);
void jobs_command(const Request& request);
void notify_command(const Request& request);
void serve_command(const Request& request);

void models_command(const Request& request);
void options_command(const Request& request);
void ppd_command(const Request& request);
void devices_command(const Request& request);
/// The manual's page of options and machine commands, in Markdown.
std::string reference_page();

void machine_command(const Request& request);
/// `burin machine stop`, for a queue, a class, or a model and its device.
void stop_command(const Request& request);
void doctor_command(const Request& request);

void queue_add_command(const Request& request);
void queue_list_command(const Request& request);
void queue_set_command(const Request& request);
void queue_refresh_command(const Request& request);
void queue_release_command(const Request& request);
void queue_remove_command(const Request& request);

void material_list_command(const Request& request);
void material_show_command(const Request& request);
void material_add_command(const Request& request);
void material_remove_command(const Request& request);

} // namespace burin::cli
