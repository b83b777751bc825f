#pragma once

#include "common/spool.h"

// CUPS hands a backend whatever a filter wrote, even if the filter then died. So the filter tells our backends how
// long each job is, and what its checksum is. Any other backend gets the bare bytes.
namespace burin {

/// `warnings` go along so that the backend's last message, which is the one that CUPS keeps, can repeat them.
void write_envelope(int fd, std::string_view model, const Spool& job, std::string_view warnings = {});
/// Tells the backend that the filter has refused a document and has said why.
void write_refusal(int fd);

struct Envelopes {
    bool sealed = false;                ///< False for bytes that did not come from our filter.
    bool refused = false;               ///< The filter refused one of the documents.
    std::vector<std::string_view> jobs; ///< One for each document.
    std::string warnings;
};

/// Refuses a job that is cut short or damaged, or is for another model.
Envelopes open_envelopes(std::string_view bytes, std::string_view model);

} // namespace burin
