#include "filters/envelope.h"

#include "common/error.h"
#include "common/text.h"

#include <zlib.h>

namespace burin {
namespace {

constexpr std::string_view mark = "BURIN-JOB ";
constexpr std::string_view refusal = "refused";
constexpr size_t longest_warnings = 600;

unsigned long add_to_crc(unsigned long crc, std::string_view bytes) {
    return bytes.empty()
               ? crc
               : crc32_z(crc, static_cast<const Bytef*>(static_cast<const void*>(bytes.data())), bytes.size());
}

[[noreturn]] void fail_incomplete() {
    throw Error("incomplete-job"_code,
                "The filter did not finish the job, so nothing was sent. Print it again; `burin preview` on the "
                "file may show why.");
}

} // namespace

void write_envelope(int fd, std::string_view model, const Spool& job, std::string_view warnings) {
    unsigned long crc = 0;
    job.for_each_block([&](std::string_view block) { crc = add_to_crc(crc, block); });
    write_all(
        fd, fmt::format("{}{}\t{}\t{}\t{}\n", mark, model, job.size(), crc, printable(warnings, longest_warnings)));
    job.write_to(fd);
}

void write_refusal(int fd) {
    write_all(fd, fmt::format("{}{}\n", mark, refusal));
}

Envelopes open_envelopes(std::string_view bytes, std::string_view model) {
    constexpr size_t longest_header = 200 + longest_warnings;
    Envelopes found;
    found.sealed = bytes.starts_with(mark) || mark.starts_with(bytes);
    if (!found.sealed)
        return found;
    do {
        const size_t end = bytes.substr(0, longest_header).find('\n');
        if (!bytes.starts_with(mark) || end == std::string_view::npos)
            fail_incomplete();
        const std::vector<std::string> fields = split(bytes.substr(mark.size(), end - mark.size()), '\t');
        bytes.remove_prefix(end + 1);
        if (fields[0] == refusal)
            return {true, true, {}};
        const long size = fields.size() == 4 ? parse_integer(fields[1]).value_or(-1) : -1;
        if (size < 0 || static_cast<size_t>(size) > bytes.size() ||
            std::to_string(add_to_crc(0, bytes.substr(0, static_cast<size_t>(size)))) != fields[2])
            fail_incomplete();
        if (fields[0] != model)
            throw Error("incomplete-job"_code,
                        "The job was made for the model {}, but the queue drives {}. Print it again.",
                        in_quotes(fields[0]), model);
        found.warnings += fields[3].empty() ? "" : fields[3] + " ";
        found.jobs.push_back(bytes.substr(0, static_cast<size_t>(size)));
        bytes.remove_prefix(static_cast<size_t>(size));
    } while (!bytes.empty());
    return found;
}

} // namespace burin
