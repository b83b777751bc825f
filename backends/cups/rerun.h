#pragma once

#include "backends/cups/backend.h"
#include "backends/cups/journal.h"
#include "backends/device_lock.h"

// A job that cupsd offers again, after a restart, a change to its queue, or a reprint.
namespace burin {

/// Takes the job's own lock. If an earlier backend's sender is still at work, shows its progress until it ends.
DeviceLock await_earlier_run(const CupsJob& job, const Journal& journal);

/// Tells cupsd what became of a job that has been sent, and returns the status. Absent if it has not been sent.
std::optional<int> report_earlier_run(const CupsJob& job, const Journal& journal);

} // namespace burin
