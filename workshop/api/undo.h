#pragma once

#include "common/messages/json.h"
#include "ppd/options/configure.h"

// Taking back one change to a job's options, and nothing that others have done since.
namespace burin::workshop {

/// What setting `changes` does to a job that has `options`: for each option that it alters, the job's own value
/// "from" and "to". Null is for none.
Json alterations(const Queue& queue, const OptionValues& options, const OptionValues& changes);

struct Undoing {
    OptionValues changes;
    std::vector<std::string> kept; ///< The options that have been given another value since.
};

/// `altered` is what alterations() gave.
Undoing undoing(const Queue& queue, const OptionValues& options, const Json& altered);

} // namespace burin::workshop
