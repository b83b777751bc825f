#include "backends/senders/stream.h"

namespace burin::gcc {

extern const Carrier carrier{sender_of_kind<StreamSender>};

} // namespace burin::gcc
