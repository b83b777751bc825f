#include "ppd/models/models.h"

#include "common/families/list.h"
#include "common/messages/error.h"
#include "ppd/models/catalogue.h"

namespace burin {

#define DECLARE(id)                                                                                                \
    namespace id {                                                                                                 \
    extern const Catalogue catalogue;                                                                              \
    }
BURIN_FAMILIES(DECLARE)
#undef DECLARE

const Catalogue& catalogue_of(const Family& family) {
#define ENTRY(id) &id::catalogue,
    constexpr std::array all{BURIN_FAMILIES(ENTRY)};
#undef ENTRY
    return *all.at(index_of(family));
}

std::span<const Model> all_models() {
    static const std::vector<Model> models = [] {
        std::vector<Model> all;
        for (const Family* family : all_families())
            std::ranges::copy(catalogue_of(*family).models, std::back_inserter(all));
        return all;
    }();
    return models;
}

const Model& find_model(std::string_view id) {
    std::vector<std::string> ids;
    for (const Model& model : all_models()) {
        if (same_ignoring_case(model.id, id))
            return model;
        ids.emplace_back(model.id);
    }
    throw UsageError("There is no model {}.{} `burin models` lists them all.", in_quotes(id), suggestion(id, ids));
}

const Model& typical_model(const Family& family) {
    return find_model(catalogue_of(family).typical);
}

} // namespace burin
