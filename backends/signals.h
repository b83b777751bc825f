#pragma once

namespace burin {

/// From now on SIGTERM, SIGINT and SIGHUP no longer end the process, so that it can leave the machine safe first.
void catch_cancel_signals();
bool cancel_signalled();

} // namespace burin
