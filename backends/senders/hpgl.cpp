#include "backends/senders/stream.h"

namespace burin::hpgl {

extern const Carrier carrier{sender_of_kind<StreamSender>};

} // namespace burin::hpgl
