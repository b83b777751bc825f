#pragma once

#include "backends/cups/detached_sender.h"
#include "backends/cups/journal.h"
#include "common/system/spool.h"
#include "filters/envelope.h"

namespace burin {

/// Checks a job's bytes, holds or delivers them, and keeps cupsd informed. Returns the backend's status.
int run_queued_job(const CupsJob& job, const Journal& journal, const MachineSettings& machine,
                   const Envelopes& envelopes, Spool& bytes, DetachedSender& detached);

} // namespace burin
