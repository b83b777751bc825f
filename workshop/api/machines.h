#pragma once

#include "backends/scheduler/print_job.h"
#include "common/messages/json.h"
#include "workshop/exchange.h"

// The routes for queues and their machines.
namespace burin::workshop {

Json get_state(const std::string& subject, const Question& question);
Json get_queue(const std::string& queue, const Question& question);
Json post_file(const std::string& queue, const Question& question);
Json post_command(const std::string& queue, const Question& question);
Json post_material(const std::string& queue, const Question& question);

/// Runs a `burin` command, and returns what it had to say. Throws that if it fails.
Json run_own_command(std::vector<std::string> words);
/// From a JSON object of strings, numbers and booleans. Null becomes `unset_value`.
OptionValues options_in(const Json& object);

} // namespace burin::workshop
