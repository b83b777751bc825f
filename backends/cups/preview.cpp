#include "backends/cups/preview.h"

#include "backends/device_uri.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/files.h"

#include <sys/stat.h>

namespace burin {

std::string save_previews(const CupsJob& job, std::span<const std::string_view> pictures) {
    const std::filesystem::path folder =
        percent_decoded(std::string_view(job.device).substr(preview_scheme.size()));
    std::string name = job.id + "-" + job.title.substr(0, 60);
    for (char& c : name)
        if (c == '/' || c == '.' || percent_encoded({&c, 1}).size() > 1)
            c = '_';
    umask(S_IWGRP | S_IWOTH);
    std::vector<std::string> paths;
    for (const std::string_view picture : pictures) {
        paths.push_back(folder /
                        (pictures.size() > 1 ? fmt::format("{}-{}.png", name, paths.size() + 1) : name + ".png"));
        try {
            std::error_code absent;
            std::filesystem::remove(paths.back(), absent);
            write_file(paths.back(), picture);
        } catch (const Error&) {
            throw Error("system"_code,
                        "Cannot save the preview in {}. That folder must exist, have room, and let the user lp "
                        "write in it.",
                        in_quotes(folder.string()));
        }
    }
    return joined(paths, ", ");
}

} // namespace burin
