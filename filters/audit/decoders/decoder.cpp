#include "filters/audit/decoders/decoder.h"

#include "common/families/list.h"
#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"

#include <charconv>

namespace burin {

void Decoder::feed(std::string_view bytes) {
    if (!pending_.empty())
        bytes = pending_.append(bytes);
    for (size_t used = 0; !bytes.empty() && (used = step(bytes)) > 0; decoded_ += used)
        bytes.remove_prefix(used);
    pending_ = std::string(bytes);
}

void Decoder::finish() {
    if (!pending_.empty())
        fail("it ends inside the command " + in_quotes(pending_));
    end();
}

void Decoder::fail(std::string_view what) const {
    throw Error("bad-bytes"_code, "This is not a whole, valid job for the {}: at byte {}, {}.", machine_.model,
                decoded_, what);
}

void Decoder::fail_unknown(std::string_view command) const {
    fail(in_quotes(command) + " is not a command of this machine");
}

size_t Decoder::find_end(std::string_view bytes, std::string_view ends) const {
    constexpr size_t longest_command = 65536;
    bytes = bytes.substr(0, longest_command);
    const size_t end = ends.size() == 1 ? bytes.find(ends[0]) : bytes.find_first_of(ends);
    if (end == std::string_view::npos && bytes.size() == longest_command)
        fail("a command does not end");
    return end;
}

std::span<const double> Decoder::numbers(std::string_view text, bool whole, bool empty_is_zero) {
    constexpr double largest = 1e8;
    numbers_.clear();
    for (size_t start = 0, comma = 0; !text.empty() && comma != text.size(); start = comma + 1) {
        comma = std::min(text.find(',', start), text.size());
        const char* first = text.data() + start;
        const char* last = text.data() + comma;
        int64_t integer = 0;
        double value = 0;
        const auto result = whole ? std::from_chars(first, last, integer)
                                  : std::from_chars(first, last, value, std::chars_format::fixed);
        value += static_cast<double>(integer);
        if (!(empty_is_zero && first == last) &&
            (result.ec != std::errc() || result.ptr != last || !(std::abs(value) <= largest)))
            fail(in_quotes(text) + " is not a list of numbers");
        numbers_.push_back(value);
    }
    return numbers_;
}

double Decoder::single(std::string_view name, std::string_view text, double least, double most) {
    const std::span<const double> values = numbers(text);
    if (values.size() != 1 || values[0] < least || values[0] > most)
        fail(fmt::format("{} takes one number from {} to {}, not {}", name, least, most, in_quotes(text)));
    return values[0];
}

Point Decoder::on_bed(double across, double down) const {
    const Point home{machine_.home_at_right() ? machine_.bed_width : 0,
                     machine_.home_at_bottom() ? machine_.bed_height : 0};
    const Point mm{across * mm_per_inch / machine_.steps_x, down * mm_per_inch / machine_.steps_y};
    return home + Point{machine_.flip_x ? -mm.x : mm.x, machine_.flip_y ? machine_.y_offset - mm.y : mm.y};
}

void Decoder::open_file(std::string_view name) {
    in_file_ = true;
    observer_.begin_file(name);
}

void Decoder::close_file() {
    in_file_ = false;
    observer_.end_file();
}

void Decoder::move_to(Point to, bool marks, Tool tool) {
    observer_.move(head_, to, marks, marks ? labelled(tool) : tool);
    head_ = to;
}

Tool Decoder::labelled(Tool tool) {
    while (sections_.size() > 1 && sections_[1].offset <= decoded_)
        sections_ = sections_.subspan(1);
    if (!sections_.empty()) {
        tool.pen = sections_[0].pen;
        tool.engraving = sections_[0].engraving;
    }
    return tool;
}

bool looks_like_machine_bytes(std::string_view bytes) {
    bytes = trimmed(bytes.substr(0, 400));
    const auto opens_with = [&](std::string_view opening) {
        if (const size_t star = opening.find('*'); star != std::string_view::npos)
            return bytes.starts_with(opening.substr(0, star)) && contains(bytes, opening.substr(star + 1));
        return std::ranges::equal(opening, bytes.substr(0, opening.size()), [](char wanted, char found) {
            return wanted == '#' ? found >= '0' && found <= '9' : wanted == found;
        });
    };
    return std::ranges::any_of(
        all_families(), [&](const Family* family) { return std::ranges::any_of(family->openings, opens_with); });
}

#define DECLARE(id)                                                                                                \
    namespace id {                                                                                                 \
    std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer);                          \
    }
BURIN_FAMILIES(DECLARE)
#undef DECLARE

std::unique_ptr<Decoder> make_decoder(const MachineSettings& machine, Observer& observer) {
#define ENTRY(id) &id::decoder,
    constexpr std::array all{BURIN_FAMILIES(ENTRY)};
#undef ENTRY
    return all.at(index_of(*machine.family))(machine, observer);
}

} // namespace burin
