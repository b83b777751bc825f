#include "filters/languages.h"

#include "common/families/list.h"

namespace burin {

#define DECLARE(id)                                                                                                \
    namespace id {                                                                                                 \
    extern const Language language;                                                                                \
    }
BURIN_FAMILIES(DECLARE)
#undef DECLARE

const Language& language_of(const Family& family) {
#define ENTRY(id) &id::language,
    constexpr std::array all{BURIN_FAMILIES(ENTRY)};
#undef ENTRY
    return *all.at(index_of(family));
}

} // namespace burin
