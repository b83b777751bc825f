#pragma once

#include "common/job/toolpath.h"
#include "common/messages/notice.h"
#include "common/system/spool.h"

// CUPS hands a backend whatever a filter wrote, even if the filter then died. So the filter tells our backends how
// long each job is, and what its checksum is. Any other backend gets the bare bytes.
namespace burin {

/// The notices and the sections go along, because the backend's last message is the one that CUPS keeps. A notice
/// that is an error makes this a refusal.
void write_envelope(int fd, std::string_view model, const Spool& job, const std::vector<Notice>& notices = {},
                    const std::vector<Section>& sections = {}, const MachineSettings& machine = {});

struct Envelopes {
    bool sealed = false;                             ///< False for bytes that did not come from our filter.
    std::vector<std::string_view> jobs;              ///< One for each document.
    std::vector<Section> sections;                   ///< Of all the jobs, one after the other.
    std::optional<std::pair<double, double>> rotary; ///< The `wrap` and the bed's height, if the job has them.
    std::vector<Notice> notices;                     ///< The gravest first.

    bool has(Level level) const { return !notices.empty() && notices[0].level >= level; }
};

/// Refuses a job that is cut short or damaged, or is for another model.
Envelopes open_envelopes(std::string_view bytes, std::string_view model);

} // namespace burin
