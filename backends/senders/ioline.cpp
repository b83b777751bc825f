#include "backends/senders/stream.h"

namespace burin::ioline {

extern const Carrier carrier{sender_of_kind<StreamSender>};

} // namespace burin::ioline
