#pragma once

#include "cli/request.h"
#include "filters/convert.h"

namespace burin::cli {

/// Gives `work` a report for the terminal. Under --json, a refusal prints the notices too.
void with_report(const Request& request, const std::function<void(Report&)>& work);
/// The job in a file that is either a drawing or machine bytes.
Job job_of_any_file(const std::string& file, const Settings& settings, Report& report);
/// Writes the picture that --output asks for, and prints the job's figures.
void show_job(const Job& job, const Settings& settings, const Report& report, const Request& request);

} // namespace burin::cli
