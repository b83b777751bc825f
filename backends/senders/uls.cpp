#include "backends/senders/stream.h"

namespace burin::uls {

extern const Carrier carrier{sender_of_kind<StreamSender>};

} // namespace burin::uls
