#include "common/messages/cups_log.h"
#include "common/messages/error.h"
#include "common/system/files.h"
#include "ppd/ppd.h"

namespace burin {
namespace {

/// When a queue is given its driver again, cupsd keeps only those of its defaults that the new PPD lists. It does
/// not say which queue that is, so the numbers of all of them are listed.
std::vector<Queue> queues_of(const Model& model) {
    std::vector<Queue> queues;
    const std::string root = environment("CUPS_SERVERROOT");
    std::error_code hidden;
    for (const auto& entry : std::filesystem::directory_iterator(root.empty() ? "" : root + "/ppd", hidden)) {
        try {
            if (Queue queue = read_ppd(read_file(entry.path(), largest_ppd));
                queue.model == &model && entry.path().extension() == ".ppd")
                queues.push_back(std::move(queue));
        } catch (const Error&) {
            continue;
        }
    }
    return queues;
}

} // namespace
} // namespace burin

// The program that cupsd asks for our models (`list`) and for their PPDs (`cat burin-driver:MODEL.ppd`).
int main(int argc, char** argv) try {
    using namespace burin;
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments == std::vector<std::string>{"list"}) {
        for (const Model& model : all_models())
            fmt::print("\"burin-driver:{0}.ppd\" en \"{1}\" \"{1} {2}, Burin\" \"\"\n", model.id, model.maker,
                       model.name);
        return 0;
    }
    if (arguments.size() != 2 || arguments[0] != "cat")
        throw Error("system"_code, "Usage: burin-driver list | burin-driver cat burin-driver:MODEL.ppd");
    const Model& model = find_model(std::filesystem::path(split(arguments[1], ':').back()).stem().string());
    std::vector<std::string> unreadable;
    fmt::print("{}", write_ppd({&model, cautious_defaults(model)}, all_materials(unreadable), queues_of(model)));
    return 0;
} catch (const std::exception& error) {
    burin::tell_cups("ERROR", error.what());
    return 1;
}
