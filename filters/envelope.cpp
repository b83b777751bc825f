#include "filters/envelope.h"

#include "common/messages/error.h"
#include "common/messages/json.h"
#include "common/messages/text.h"

#include <nlohmann/json.hpp>
#include <zlib.h>

namespace burin {
namespace {

constexpr std::string_view mark = "BURIN-JOB ";

uint32_t add_to_crc(uint32_t crc, std::string_view bytes) {
    return bytes.empty()
               ? crc
               : static_cast<uint32_t>(crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

[[noreturn]] void fail_incomplete() {
    throw Error("incomplete-job"_code,
                "The filter did not finish the job, so nothing was sent. Print it again; `burin preview` on the "
                "file may show why.");
}

void take_label(std::string_view text, size_t offset, Envelopes& found) try {
    const Json label = Json::parse(text);
    std::ranges::move(notices_from(label.at("notices")), std::back_inserter(found.notices));
    if (const Json rotary = label.value("rotary", Json()); !rotary.is_null())
        found.rotary = {rotary.at(0), rotary.at(1)};
    for (const Json& section : label.at("sections"))
        found.sections.push_back({offset + section.at(0).get<size_t>(),
                                  all_pens.at(section.at(1).get<size_t>() % all_pens.size()), section.at(2)});
} catch (const Json::exception&) {
    fail_incomplete();
}

} // namespace

void write_envelope(int fd, std::string_view model, const Spool& job, const std::vector<Notice>& notices,
                    const std::vector<Section>& sections, const MachineSettings& machine) {
    Json parts = Json::array();
    for (const Section& section : sections)
        parts.push_back({section.offset, static_cast<int>(section.pen), section.engraving});
    const std::string label =
        compact({{"notices", as_json(notices)},
                 {"sections", parts},
                 {"rotary", machine.wrap ? Json{*machine.wrap, machine.bed_height} : Json()}});
    uint32_t crc = add_to_crc(0, label);
    job.for_each_block([&](std::string_view block) { crc = add_to_crc(crc, block); });
    write_all(fd, fmt::format("{}{}\t{}\t{}\t{}\n", mark, model, job.size(), crc, label));
    job.write_to(fd);
}

Envelopes open_envelopes(std::string_view bytes, std::string_view model) {
    Envelopes found;
    found.sealed = bytes.starts_with(mark) || mark.starts_with(bytes);
    if (!found.sealed)
        return found;
    size_t offset = 0;
    do {
        const size_t end = bytes.find('\n');
        if (!bytes.starts_with(mark) || end == std::string_view::npos)
            fail_incomplete();
        const std::vector<std::string> fields = split(bytes.substr(mark.size(), end - mark.size()), '\t');
        bytes.remove_prefix(end + 1);
        const auto size = static_cast<size_t>(fields.size() == 4 ? parse_integer(fields[1]).value_or(-1) : -1);
        if (size > bytes.size() ||
            std::to_string(add_to_crc(add_to_crc(0, fields[3]), bytes.substr(0, size))) != fields[2])
            fail_incomplete();
        if (size > 0 && fields[0] != model)
            throw Error("incomplete-job"_code,
                        "The job was made for the model {}, but the queue drives {}. Print it again.",
                        in_quotes(fields[0]), model);
        take_label(fields[3], offset, found);
        found.jobs.push_back(bytes.substr(0, size));
        bytes.remove_prefix(size);
        offset += size;
    } while (!bytes.empty());
    std::ranges::stable_sort(found.notices, std::greater(), &Notice::level);
    return found;
}

} // namespace burin
