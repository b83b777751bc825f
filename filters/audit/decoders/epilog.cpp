#include "filters/audit/decoders/plotter.h"

#include "common/geometry/units.h"
#include "common/messages/text.h"

#include <bit>
#include <map>

namespace burin::epilog {
namespace {

constexpr std::string_view wrapper = "\x1B%-12345X";

uint8_t mirrored(uint8_t byte) {
    unsigned bits = byte;
    bits = bits >> 4U | (bits & 0x0FU) << 4U;
    bits = (bits & 0xCCU) >> 2U | (bits & 0x33U) << 2U;
    return static_cast<uint8_t>((bits & 0xAAU) >> 1U | (bits & 0x55U) << 1U);
}

class JobDecoder : public PlotterDecoder {
public:
    using PlotterDecoder::PlotterDecoder;

private:
    enum class Part { Between, Name, Language, Page, Vectors, Ending };

    size_t step(std::string_view bytes) override {
        switch (part_) {
        case Part::Between: return step_between(bytes);
        case Part::Name: return step_name(bytes);
        case Part::Language:
            return expect(bytes,
                          "\x1B"
                          "E@PJL ENTER LANGUAGE=PCL \r\n",
                          Part::Page);
        case Part::Ending: return step_ending(bytes);
        default: break;
        }
        if (bytes[0] == '\x1B')
            return step_escape(bytes);
        if (bytes.size() < 3)
            return 0;
        // The vendor's driver leaves this word before the first move, or even among the raster's settings.
        if (bytes.starts_with("LT"))
            return 2;
        if (part_ != Part::Vectors)
            fail_unknown(bytes.substr(0, 3));
        if (!bytes.starts_with("PU\x1B"))
            return step_plotter(bytes);
        set_down(false);
        return 2;
    }

    size_t expect(std::string_view bytes, std::string_view text, Part next) {
        if (!text.starts_with(bytes.substr(0, text.size())))
            fail(in_quotes(text) + " should come next");
        if (bytes.size() < text.size())
            return 0;
        part_ = next;
        return text.size();
    }

    /// After a job come spaces, a tag, and a few bytes of the driver's memory.
    size_t step_between(std::string_view bytes) {
        constexpr size_t most_stray = 16;
        if (stray_ && bytes[0] != '\x1B') {
            if (bytes[0] != ' ' && bytes[0] != 0 && ++*stray_ > most_stray)
                fail("there is more after the end of the job");
            return 1;
        }
        const size_t size = expect(bytes, wrapper, Part::Name);
        if (size > 0) {
            page_.clear();
            vector_ = {};
            given_.clear();
            open_file("");
        }
        return size;
    }

    size_t step_name(std::string_view bytes) {
        constexpr std::string_view start = "@PJL JOB NAME=";
        const size_t end = find_end(bytes, "\n");
        if (end == std::string_view::npos)
            return 0;
        if (!bytes.starts_with(start))
            fail("the job has no name");
        observer().name_file(printable(trimmed(bytes.substr(start.size(), end - start.size())), 100));
        part_ = Part::Language;
        return end + 1;
    }

    size_t step_ending(std::string_view bytes) {
        const size_t size = expect(bytes, std::string(wrapper) + "@PJL EOJ \r\n", Part::Between);
        if (size > 0) {
            stray_ = 0;
            close_file();
        }
        return size;
    }

    size_t step_escape(std::string_view bytes) {
        const size_t end = find_end(bytes, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
        if (end == std::string_view::npos)
            return 0;
        const size_t start = std::min<size_t>(bytes[1] == '%' ? 2 : 3, end);
        const std::string name = std::string(bytes.substr(1, start - 1)) + bytes[end];
        const std::string_view text = bytes.substr(start, end - start);
        if (name == "*bW")
            return step_row(bytes, end + 1, static_cast<size_t>(single(name, text, 8, 65536)));
        if (name == "E" || name == "%B") {
            if (in_block_ || (name == "E" && tool_is_down()))
                fail("a raster block or a cut is left open");
            part_ = name == "E" ? Part::Ending : single(name, text, 0, 1) == 1 ? Part::Vectors : Part::Page;
        } else if (name == "*rA" || name == "*rC") {
            if (std::exchange(in_block_, name == "*rA") == (name == "*rA") || text != (in_block_ ? "1" : ""))
                fail("raster blocks do not begin and end in turn");
        } else if (name != "&yS" && name != "&yD") {
            set(name, text);
        }
        return end + 1;
    }

    void set(const std::string& name, std::string_view text) {
        constexpr double far = 100000;
        // Nobody knows what the last three mean. The Zing's driver of 2019 sends them so.
        static const std::map<std::string, std::pair<double, double>> ranges{
            {"&yA", {0, 1}},       {"&yC", {0, 1}},   {"&zA", {0, 2}},   {"&yZ", {0, 1}},     {"&lU", {0, far}},
            {"&lZ", {0, far}},     {"&lV", {0, far}}, {"&lW", {0, far}}, {"&uD", {75, 1200}}, {"*tR", {75, 1200}},
            {"&yP", {0, 100}},     {"&zS", {1, 100}}, {"*rT", {1, far}}, {"*rS", {1, far}},   {"*rF", {0, 0}},
            {"*bM", {2, 2}},       {"&yO", {0, 1}},   {"*pX", {0, far}}, {"*pY", {0, far}},   {"*bA", {-far, far}},
            {"*vA", {1280, 1280}}, {"*sT", {2, 2}},   {"&zC", {0, 0}}};
        const auto range = ranges.find(name);
        if (range == ranges.end())
            fail_unknown(name);
        page_[name] = single(name, text, range->second.first, range->second.second);
        if (name == "*tR" && page_[name] != setting("&uD"))
            fail("its two resolutions differ");
    }

    double setting(const std::string& name) const {
        const auto found = page_.find(name);
        if (found == page_.end())
            fail("it lacks the setting " + name);
        return found->second;
    }

    std::string unpacked(std::string_view data) const {
        constexpr unsigned nothing = 128;
        std::string row;
        while (!data.empty()) {
            const unsigned code = static_cast<uint8_t>(data[0]);
            const size_t size = code < nothing ? code + 2 : code == nothing ? 1 : 2;
            if (data.size() < size)
                fail("a row ends inside a run");
            if (code < nothing)
                row += data.substr(1, code + 1);
            else if (code > nothing)
                row.append(257 - code, data[1]);
            data.remove_prefix(size);
        }
        return row;
    }

    size_t step_row(std::string_view bytes, size_t start, size_t size) {
        if (bytes.size() < start + size)
            return 0;
        std::string row = unpacked(bytes.substr(start, size));
        const double count = setting("*bA");
        if (!in_block_ || size % 8 != 0 || static_cast<double>(row.size()) != std::abs(count))
            fail("a row is outside a block, is not padded to eight bytes, or has not the length that it states");
        if (count < 0)
            std::ranges::transform(row, row.begin(), [](char byte) {
                return static_cast<char>(mirrored(static_cast<uint8_t>(byte)));
            });
        sweep(row, count < 0);
        return start + size;
    }

    /// `row` is in the order of the head's travel. Only the stretch from its first dot to its last is reported.
    void sweep(std::string& row, bool backwards) {
        const size_t first = row.find_first_not_of('\0');
        if (first == std::string::npos)
            return;
        const size_t last = row.find_last_not_of('\0');
        const auto byte = [&](size_t index) -> unsigned {
            return index < row.size() ? static_cast<uint8_t>(row[index]) : 0;
        };
        const int shift = std::countl_zero(static_cast<uint8_t>(byte(first)));
        const auto lead = static_cast<double>(8 * first + shift);
        const int64_t dots = static_cast<int64_t>(8 * (last + 1 - first)) - shift -
                             std::countr_zero(static_cast<uint8_t>(byte(last)));
        for (size_t i = first; i <= last; ++i)
            row[i] = static_cast<char>((byte(i) << 8U | byte(i + 1)) >> (8 - shift));
        const double way = backwards ? -1 : 1;
        const double from = setting("*pX") + (backwards ? 8.0 * static_cast<double>(row.size()) - lead : lead);
        if (std::max(from, from + way * static_cast<double>(dots)) > setting("*rS") ||
            setting("*pY") >= setting("*rT"))
            fail("a row is off the page");
        const double pitch = mm_per_inch / setting("*tR");
        const Sweep line{
            Point{from, setting("*pY") + 0.5} * pitch, {way * pitch, 0}, dots, std::string_view(row).substr(first)};
        constexpr double assumed_run_up = 10;
        move_to(line.from, false, {});
        observer().sweep(line,
                         labelled({.power = setting("&yP"), .speed = setting("&zS"), .run_up = assumed_run_up}));
        place_head(line.at(dots));
    }

    void other_command(std::string_view name, std::string_view parameters) override {
        if (name == "YP")
            vector_.power = single(name, parameters, 0, 100);
        else if (name == "ZS")
            vector_.speed = single(name, parameters, 1, 100);
        else if (name == "XR")
            single(name, parameters, 10, 5000);
        else if (name == "WF")
            single(name, parameters, -500, 500);
        else if (name != "IN" || !parameters.empty())
            fail_unknown(name);
        given_.emplace(name);
    }

    void check_relative(Point /*move*/) const override { fail_unknown("PR"); }

    Point locate(Point units) const override {
        if (units.x < 0 || units.y < 0 || units.x >= setting("*rS") || units.y >= setting("*rT"))
            fail("a point is off the page");
        return units * (mm_per_inch / setting("*tR"));
    }

    Tool tool_for(bool marks) override {
        if (marks && !(given_.contains("YP") && given_.contains("ZS")))
            fail("a cut comes before its power and speed");
        return marks ? vector_ : Tool();
    }

    void end() override {
        if (part_ != Part::Between)
            fail("the job has no end");
    }

    Part part_ = Part::Between;
    std::optional<size_t> stray_; ///< Absent before the first job.
    std::map<std::string, double> page_;
    std::set<std::string> given_;
    Tool vector_;
    bool in_block_ = false;
};

} // namespace

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<JobDecoder>(machine, observer);
}

} // namespace burin::epilog
