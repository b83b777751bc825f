#include "common/system/files.h"
#include "tests/support/jobs.h"

namespace burin::test {

TEST(Families, OnlyTheirOwnFilesAndTheListNameThem) {
    namespace fs = std::filesystem;
    std::vector<std::string> naming;
    for (const char* folder :
         {"backends", "cli", "common", "filters", "ppd", "rasterizer", "simulator", "workshop"}) {
        for (const auto& entry : fs::recursive_directory_iterator(fs::path(BURIN_SOURCE) / folder)) {
            const std::string path = fs::relative(entry.path(), BURIN_SOURCE);
            std::string words = entry.is_regular_file() ? lower_case(read_file(entry.path(), 1U << 20U)) : "";
            std::ranges::replace_if(
                words, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0; }, ' ');
            // A compiler and one of the Ioline's languages happen to have the names of families.
            for (const std::string_view namesake :
                 {"pragma gcc", contains(path, "/ioline") ? " hpgl" : "pragma gcc"})
                for (size_t at = 0; (at = words.find(namesake)) != std::string::npos;)
                    words.erase(at, namesake.size());
            if (std::ranges::any_of(all_families(), [&](const Family* family) {
                    return !contains(path, fmt::format("/{}", family->id)) &&
                           (contains(words, fmt::format(" {} ", family->id)) ||
                            contains(words, fmt::format(" {} ", lower_case(family->name))));
                }))
                naming.push_back(path);
        }
    }
    EXPECT_THAT(naming, ElementsAre("common/families/list.h"));
}

} // namespace burin::test
