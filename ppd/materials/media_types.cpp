#include "ppd/materials/media_types.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin {
namespace {

std::string letters_and_digits(std::string_view text) {
    std::string kept = lower_case(text);
    std::erase_if(kept, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return kept;
}

} // namespace

std::string media_type_of(const Material& material) {
    // CUPS takes whatever begins like these for one of the standard papers, and forgets the rest of the name.
    constexpr std::array papers{"auto",      "any",      "default",    "card",      "env",    "gloss",
                                "highgloss", "matte",    "plain",      "coated",    "inkjet", "letterhead",
                                "preprint",  "recycled", "transparen", "stationery"};
    constexpr size_t longest_choice = 40;
    const std::string name = letters_and_digits(material.name);
    const bool like_paper = std::ranges::any_of(papers, [&](const char* paper) { return name.starts_with(paper); });
    return ((like_paper ? "cut-" : "") + material.name).substr(0, longest_choice);
}

std::optional<std::string> material_for(std::string_view media_type, const Model& model, bool must_exist) {
    const std::string type = letters_and_digits(media_type);
    if (contains("  auto any default none plain stationery ", " " + type + " "))
        return std::nullopt;
    std::vector<std::string> unreadable;
    std::vector<std::string> found;
    for (const Material& material : all_materials(unreadable))
        if (material.suits(model) &&
            (letters_and_digits(media_type_of(material)) == type || letters_and_digits(material.name) == type))
            found.push_back(material.name);
    if (found.size() > 1)
        throw Error("bad-material"_code,
                    "The paper type {} could be {}. Choose one with Material, or have one of them renamed.",
                    in_quotes(media_type), joined(found, " or "));
    if (found.empty() && must_exist)
        throw Error("bad-material"_code,
                    "The paper type {} is none of this queue's materials. Choose another; if the dialog's list is "
                    "old, add the printer again.",
                    in_quotes(media_type));
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

} // namespace burin
