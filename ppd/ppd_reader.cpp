#include "ppd/ppd.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/files.h"

namespace burin {
namespace {

constexpr std::string_view model_key = "*burinModel:";
constexpr std::string_view default_key = "*Default";

} // namespace

bool is_burin_ppd(std::string_view text) {
    return contains(text, model_key);
}

Queue read_ppd(std::string_view text) {
    Queue queue;
    for (const std::string& line : split(text, '\n')) {
        const size_t colon = line.find(':');
        if (colon == line.npos)
            continue;
        std::string value(trimmed(std::string_view(line).substr(colon + 1)));
        if (line.starts_with(model_key)) {
            std::erase(value, '"');
            queue.model = &find_model(value);
        } else if (line.starts_with(default_key)) {
            queue.defaults.emplace_back(line.substr(default_key.size(), colon - default_key.size()), value);
        }
    }
    if (queue.model == nullptr)
        throw Error("queue"_code, "The queue does not use a Burin driver. Set it up with `burin queue add`.");
    return queue;
}

Queue read_job_ppd() {
    const std::string path = environment("PPD");
    std::error_code ignored;
    return read_ppd(std::filesystem::exists(path, ignored) ? read_file(path, largest_ppd) : "");
}

} // namespace burin
