#include "filters/audit/decoders/ruida.h"

#include "common/families/ruida.h"
#include "filters/audit/decoders/decoder.h"

#include <fmt/format.h>

#include <bitset>
#include <map>

namespace burin::ruida {
namespace {

using Kind = Instruction::Kind;

constexpr size_t ends_with_zero = 99;

/// The bytes that follow each command of one byte, and each of two, as the public files have them.
const std::map<unsigned, size_t>& operand_sizes() {
    static const std::map<unsigned, size_t> sizes = [] {
        std::map<unsigned, size_t> all;
        const auto add = [&](size_t size, std::initializer_list<unsigned> codes) {
            for (const unsigned code : codes)
                all[code] = size;
        };
        add(0, {0xD7, 0xEB, 0xF0, 0xD800, 0xD801, 0xD802, 0xD803, 0xD810, 0xD811, 0xD812, 0xD82A, 0xE601, 0xE700,
                0xE802});
        add(1, {0xEA, 0xCA01, 0xCA02, 0xCA03, 0xCA10, 0xCA22, 0xE705, 0xE724, 0xE738, 0xE760, 0xF100, 0xF101,
                0xF102, 0xF200, 0xF201, 0xF207});
        add(2, {0x8A,   0x8B,   0xAA,   0xAB,   0xC2,   0xC7,   0xC601, 0xC602, 0xC605, 0xC606,
                0xC607, 0xC608, 0xC621, 0xC622, 0xC650, 0xC651, 0xC655, 0xC656, 0xCA41, 0xDA00});
        add(3, {0xC631, 0xC632, 0xC635, 0xC636, 0xC637, 0xC638, 0xC641, 0xC642});
        add(4, {0x89, 0xA9});
        add(5, {0x8003, 0xC610, 0xC611, 0xC612, 0xC613, 0xC902, 0xC903, 0xE505});
        add(6, {0xC904, 0xCA06, 0xE754, 0xE755});
        add(7, {0xC660, 0xC666});
        add(10, {0x88, 0xA8, 0xE703, 0xE706, 0xE707, 0xE713, 0xE717, 0xE723, 0xE737, 0xE750, 0xE751, 0xF103, 0xF202,
                 0xF203, 0xF204, 0xF206});
        add(11, {0xE752, 0xE753, 0xE761, 0xE762});
        add(12, {0xDA01});
        add(14, {0xE704, 0xE708, 0xF205});
        add(ends_with_zero, {0xE701});
        return all;
    }();
    return sizes;
}

class LayerDecoder : public Decoder {
public:
    LayerDecoder(const MachineSettings& machine, Observer& observer)
        : Decoder(machine, observer), cipher_(machine) {}

private:
    /// All that one job has said so far.
    struct Job {
        int64_t sum = 0;
        std::optional<int64_t> stated_sum;
        Box bounds;
        std::bitset<128> declared;
        bool in_layer = false;
        bool scans = false;
        double speed = 0;
        std::optional<double> travel_speed;
        std::array<std::array<double, 2>, 4> powers{}; ///< The least and the most of each tube.
        std::array<double, 4> piercing{};
        unsigned tubes = 1;
        std::optional<double> shade;
        std::optional<Point> at; ///< In micrometres.
    };

    size_t step(std::string_view bytes) override {
        const auto plain = [&](size_t index) -> unsigned {
            return cipher_.plain[static_cast<uint8_t>(bytes[index])];
        };
        const std::map<unsigned, size_t>& sizes = operand_sizes();
        auto found = sizes.find(plain(0));
        const size_t start = found != sizes.end() ? 1 : 2;
        if (bytes.size() < start)
            return 0;
        if (start == 2 && (plain(0) < 0x80 || (found = sizes.find(plain(0) << 8U | plain(1))) == sizes.end()))
            fail_unknown(fmt::format("{:02X} {:02X}", plain(0), plain(1)));
        operands_.clear();
        while (found->second == ends_with_zero ? operands_.empty() || operands_.back() != 0
                                               : operands_.size() < found->second) {
            if (start + operands_.size() == bytes.size())
                return 0;
            operands_.push_back(plain(start + operands_.size()));
            if (operands_.back() >= 0x80 || operands_.size() > ends_with_zero)
                fail(fmt::format("the command {:X} has not the right length", found->first));
        }
        run(found->first);
        return start + operands_.size();
    }

    int64_t number(size_t first, size_t count) const {
        int64_t value = 0;
        for (size_t i = first; i < first + count; ++i)
            value = value << 7U | operands_.at(i);
        return value;
    }

    /// Programs write a negative one in 32 bits or in 35.
    double long_at(size_t first) const { return static_cast<int32_t>(number(first, 5)); }
    double step_at(size_t first) const { return static_cast<double>((number(first, 2) + 8192) % 16384 - 8192); }
    double percent() const { return static_cast<double>(number(0, 2)) * 100 / 16383; }

    void run(unsigned code) {
        static const std::map<unsigned, const char*> orders{
            {0xD801, "stop"}, {0xD802, "pause"}, {0xD803, "resume"}, {0xD82A, "home"}, {0xDA00, "read"}};
        if (orders.contains(code)) {
            announce(Kind::Control, orders.at(code));
            return;
        }
        if (!in_file()) {
            job_ = {};
            open_file("");
        }
        if (code == 0xE505) {
            job_.stated_sum = number(0, 5);
            return;
        }
        job_.sum += (code >> 8U) + (code & 0xFFU);
        for (const unsigned operand : operands_)
            job_.sum += operand;
        if (code < 0x100 && (code & 0xDCU) == 0x88)
            move(code);
        else if (code >> 8U == 0xC6)
            set_beam(code & 0xFFU);
        else
            set(code);
    }

    void set(unsigned code) {
        constexpr int64_t cut_length = 0x06 << 7 | 0x20;
        switch (code) {
        case 0xE703:
        case 0xE707: job_.bounds.add(Point{long_at(0), long_at(5)}); break;
        case 0xC904: job_.declared.set(operands_[0]); break;
        case 0xC902: job_.speed = long_at(0) / 1000; break;
        case 0xC903: job_.travel_speed = long_at(0) / 1000; break;
        case 0xCA03: job_.tubes = operands_[0]; break;
        case 0xC7: job_.shade = percent() / 100; break;
        case 0xCA01: job_.scans = operands_[0] < 0x10 ? operands_[0] >= 1 && operands_[0] <= 4 : job_.scans; break;
        case 0xCA02:
            if (!job_.declared[operands_[0]])
                fail("it selects a layer that it has not declared");
            job_.in_layer = true;
            job_.shade.reset();
            break;
        case 0xDA01:
            if (number(0, 2) != cut_length)
                fail("it writes to the controller's memory");
            break;
        case 0xD7:
            // Its five bytes hold 35 bits.
            if (job_.stated_sum && *job_.stated_sum != job_.sum % (int64_t{1} << 35U))
                fail("its sum is wrong");
            close_file();
            break;
        default: break;
        }
    }

    void set_beam(unsigned code) {
        constexpr std::array<unsigned, 4> least_of_tube{0x01, 0x21, 0x05, 0x07};
        constexpr std::array<unsigned, 4> piercing_of_tube{0x50, 0x51, 0x55, 0x56};
        for (size_t tube = 0; tube < least_of_tube.size(); ++tube) {
            if (code - least_of_tube.at(tube) < 2)
                job_.powers.at(tube).at(code - least_of_tube.at(tube)) = percent();
            if (code == piercing_of_tube.at(tube))
                job_.piercing.at(tube) = percent();
        }
        // A pulse in place, and a wait.
        if (code == 0x10 || code == 0x11)
            observer().dwell(head(), long_at(0) / 1e6, code == 0x10, code == 0x10 ? labelled(beam()) : Tool());
    }

    Tool beam() {
        constexpr double least_lit = 15.5 * 100 / 16383;
        Tool tool{.speed = job_.speed};
        tool.engraving = job_.scans;
        for (size_t tube = 0; tube < job_.powers.size(); ++tube) {
            if ((job_.tubes >> tube & 1U) == 0)
                continue;
            const auto [least, most] = job_.powers.at(tube);
            tool.power =
                std::max(tool.power, job_.shade ? least + (most - least) * *job_.shade : std::max(least, most));
            if (job_.piercing.at(tube) > tool.power && !job_.scans)
                observer().frame_move(head(), {.power = job_.piercing.at(tube)});
        }
        if (tool.power < least_lit || tool.speed <= 0)
            fail("it cuts without a speed, or at a power of 0, which is not off");
        return tool;
    }

    void move(unsigned code) {
        const bool cuts = (code & 0x20U) != 0;
        const unsigned form = code & 3U;
        if (!job_.in_layer || (!job_.at && (form != 0 || cuts)))
            fail("it moves before it has a layer and a place");
        job_.at = form == 0 ? Point{long_at(0), long_at(5)}
                            : *job_.at + (form == 1   ? Point{step_at(0), step_at(2)}
                                          : form == 2 ? Point{step_at(0), 0}
                                                      : Point{0, step_at(0)});
        // The vendor's steps drift by their rounding.
        constexpr double slack = 100;
        if (!job_.bounds.grown(slack).contains(*job_.at))
            fail("it moves outside the bounds that it has declared");
        if (cuts && job_.scans && form < 2)
            fail("a scan marks only with steps along one axis");
        const Box& bounds = job_.bounds;
        move_to(on_bed(std::clamp(job_.at->x, bounds.min.x, bounds.max.x),
                       std::clamp(job_.at->y, bounds.min.y, bounds.max.y)),
                cuts, cuts ? beam() : Tool{.speed = job_.scans ? job_.speed : job_.travel_speed.value_or(0)});
    }

    void end() override {
        if (in_file())
            fail("the job has no end");
    }

    Cipher cipher_;
    std::vector<unsigned> operands_;
    Job job_;
};

} // namespace

Cipher::Cipher(const MachineSettings& machine) {
    for (unsigned byte = 0; byte < plain.size(); ++byte) {
        std::bitset<8> bits(byte);
        const bool lowest = bits[0];
        bits[0] = bits[7];
        bits[7] = lowest;
        wire.at(byte) = static_cast<uint8_t>((bits.to_ulong() ^ machine.own<Installation>().key) + 1);
        plain.at(wire.at(byte)) = static_cast<uint8_t>(byte);
    }
}

std::unique_ptr<Decoder> decoder(const MachineSettings& machine, Observer& observer) {
    return std::make_unique<LayerDecoder>(machine, observer);
}

} // namespace burin::ruida
