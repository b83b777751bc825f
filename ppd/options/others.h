#pragma once

#include "ppd/options/configure.h"
#include "ppd/options/option_table.h"

// The options that reach a job and are not in its model's table.
namespace burin {

/// Handles an option that CUPS defines for every printer. False if it is not one that matters here.
bool take_cups_option(const std::string& name, const std::string& value, Settings& settings, Report& report);
/// Refuses what was meant for Burin. Among CUPS's own options, it lets the rest pass.
void reject_unknown(const OptionTable& table, const std::string& name, Origin origin, Report& report);

} // namespace burin
