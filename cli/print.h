#pragma once

#include "backends/scheduler/print_job.h"
#include "cli/request.h"

namespace burin::cli {

/// Prints to the request's queue with its options, and waits until the job has ended or is held. Throws if it did
/// not arrive.
void print_and_report(const Request& request, const std::string& title, const PrintedDocument& document);

} // namespace burin::cli
