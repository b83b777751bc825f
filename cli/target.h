#pragma once

#include "backends/device_uri.h"
#include "cli/request.h"
#include "ppd/options/configure.h"

namespace burin::cli {

/// The machine that a command is for: a model with options, or a queue.
struct Target {
    Queue queue;
    Settings settings;
    std::string device;
    bool is_queue = false;
};

/// NAME=VALUE, or a bare NAME for True. As with lp, one argument may hold several.
OptionValues parse_options(const std::vector<std::string>& arguments);
/// What `lp` would add to a job for -d QUEUE or -d QUEUE/INSTANCE.
OptionValues saved_options(const Request& request);
/// A command that has a FILE gets those too.
Target find_target(const Request& request, Report& report);
/// Refuses a target without a device.
Address address_of(const Target& target);

} // namespace burin::cli
