#pragma once

#include "cli/request.h"
#include "filters/convert.h"

namespace burin::cli {

/// The job in a file that is either a drawing or machine bytes.
Job job_of_any_file(const std::string& file, const Settings& settings, Report& report);
/// Writes the picture that --output asks for, and prints the job's figures.
void show_job(const Job& job, const Settings& settings, const Report& report, const Request& request);

} // namespace burin::cli
