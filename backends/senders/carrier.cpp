#include "backends/senders/carrier.h"

#include "common/families/list.h"

namespace burin {

#define DECLARE(id)                                                                                                \
    namespace id {                                                                                                 \
    extern const Carrier carrier;                                                                                  \
    }
BURIN_FAMILIES(DECLARE)
#undef DECLARE

const Carrier& carrier_of(const Family& family) {
#define ENTRY(id) &id::carrier,
    constexpr std::array all{BURIN_FAMILIES(ENTRY)};
#undef ENTRY
    return *all.at(index_of(family));
}

} // namespace burin
