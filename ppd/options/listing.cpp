#include "ppd/options/listing.h"

#include "ppd/options/option_table.h"

#include <nlohmann/json.hpp>

namespace burin {

Json options_as_json(const Queue& queue) {
    const OptionTable table(*queue.model);
    Json list = Json::array();
    for (const Option& option : table.options()) {
        Json& entry = list.emplace_back(Json{{"name", option.name},
                                             {"group", option.group},
                                             {"default", queue.default_of(option)},
                                             {"help", option.help},
                                             {"administrator", option.for_administrator()},
                                             {"choices", Json::array()},
                                             {"label", option.label},
                                             {"choice_labels", Json::array()},
                                             {"text", option.takes_text}});
        for (const Choice& word : option.words) {
            entry["choices"].push_back(word.value);
            entry["choice_labels"].push_back(word.label);
        }
        if (option.range)
            entry.update({{"min", option.range->least}, {"max", option.range->most}, {"unit", option.range->unit}});
    }
    return list;
}

} // namespace burin
