#pragma once

#include "backends/cups/custody.h"
#include "backends/cups/journal.h"
#include "common/spool.h"
#include "filters/envelope.h"

namespace burin {

/// Checks a job's bytes, holds or delivers them, and keeps cupsd informed. Returns the backend's status.
int run_queued_job(const CupsJob& job, const Journal& journal, const MachineSettings& machine,
                   const Envelopes& envelopes, Spool& bytes, Custody& custody);

} // namespace burin
