#include "common/families/family.h"

#include "common/families/list.h"

#include <algorithm>
#include <array>

namespace burin {

#define DECLARE(id)                                                                                                \
    namespace id {                                                                                                 \
    extern const Family family;                                                                                    \
    }
BURIN_FAMILIES(DECLARE)
#undef DECLARE

std::span<const Family* const> all_families() {
#define ENTRY(id) &id::family,
    static constexpr std::array all{BURIN_FAMILIES(ENTRY)};
#undef ENTRY
    return all;
}

size_t index_of(const Family& family) {
    const auto all = all_families();
    return static_cast<size_t>(std::ranges::find(all, &family) - all.begin());
}

std::string family_ids(std::string_view before_last) {
    std::string text;
    for (const Family* family : all_families())
        text.append(text.empty() ? "" : family == all_families().back() ? before_last : ", ").append(family->id);
    return text;
}

} // namespace burin
