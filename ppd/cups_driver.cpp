#include "common/cups_log.h"
#include "common/error.h"
#include "ppd/ppd.h"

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
    fmt::print("{}", write_ppd({&model, cautious_defaults(model)}, all_materials(unreadable)));
    return 0;
} catch (const std::exception& error) {
    burin::tell_cups("ERROR", error.what());
    return 1;
}
