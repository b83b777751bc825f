#include "simulator/machines/machine.h"

#include "common/error.h"
#include "common/text.h"
#include "common/units.h"
#include "simulator/decoders/decoder.h"

#include <map>

// The four families that take a stream into a buffer. The lasers store files; the knives cut as they read.
namespace burin {
namespace {

class BufferedMachine : public VirtualMachine, protected Observer {
public:
    explicit BufferedMachine(MachineSettings machine)
        : machine_(std::move(machine)), decoder_(make_decoder(machine_, *this)) {}

    size_t room() const override { return conditions.buffer - std::min(conditions.buffer, buffer_.size()); }

    void receive(std::string_view bytes) override {
        record.wire += bytes;
        if (bytes.size() > room())
            record.faults.push_back(fmt::format("{} bytes were lost to a full buffer", bytes.size() - room()));
        buffer_ += bytes.substr(0, room());
        advance(0);
    }

    void advance(double seconds) override {
        credit_ = conditions.paused ? 0 : std::min(credit_ + seconds * conditions.bytes_per_second, 1e9);
        const std::string bytes = buffer_.substr(0, static_cast<size_t>(credit_));
        buffer_.erase(0, bytes.size());
        // A machine that stood idle does not make up for it later, unless it is meant to be instant.
        credit_ = std::min(credit_ - static_cast<double>(bytes.size()), conditions.bytes_per_second / 1000 + 1);
        record.executed += bytes;
        try {
            decoder_->feed(bytes);
        } catch (const Error& error) {
            record.faults.emplace_back(error.what());
            decoder_ = make_decoder(machine_, *this);
        }
        record.busy = !buffer_.empty();
        record.tool_on = is_knife(machine_.family) && decoder_->tool_is_down();
        buffer_changed(buffer_.size());
    }

protected:
    virtual void buffer_changed(size_t /*used*/) {}
    virtual void obey(std::string_view /*name*/, std::span<const double> /*values*/) {}

private:
    void begin_file(std::string_view name) override {
        name_ = name;
        stored_mm_ = 0;
    }

    void name_file(std::string_view name) override { name_ = name; }
    bool stores() const { return !is_knife(machine_.family) && !(machine_.family == Family::G3v8 && name_ == "0"); }

    void end_file() override {
        if (stores()) {
            record.files.push_back(name_);
            file_lengths_[name_] = stored_mm_;
        }
    }

    void move(Point from, Point to, bool marks, const Tool& /*tool*/) override {
        (stores() ? stored_mm_ : record.marked_mm) += marks ? distance(from, to) : 0;
        if (!stores())
            record.head = to;
    }

    void instruction(const Instruction& instruction) override {
        std::vector<std::string> values;
        for (const double value : instruction.values)
            values.push_back(decimal(value, 5));
        if (instruction.kind != Instruction::Kind::Mode)
            record.events.push_back(std::string(instruction.name) + joined(values, ","));
        if (instruction.name == "ZG" && !values.empty())
            record.marked_mm += file_lengths_[values[0]];
        obey(instruction.name, instruction.values);
    }

    MachineSettings machine_;
    std::unique_ptr<Decoder> decoder_;
    std::string buffer_;
    double credit_ = 0;
    std::string name_;
    double stored_mm_ = 0;
    std::map<std::string, double> file_lengths_;
};

/// Starts with the values that the reference's owner read from a real cutter.
class Expert24 : public BufferedMachine {
public:
    using BufferedMachine::BufferedMachine;

private:
    void obey(std::string_view name, std::span<const double> values) override {
        constexpr std::array offsets{0, 175, 250, 275, 300, 500, 750, 1000};
        if (name == "OH") {
            output += "0,0,1000000,7454\r";
        } else if (name == ".R4") {
            output += "OR4,GCC,Expert 24 ,3.01-01,Dec 31 2013,15:08:50;\r";
        } else if (name == ".R3") {
            output += fmt::format("OR3,{},{};\r", calibration_[1], calibration_[0]);
        } else if (name == ".R1") {
            output += fmt::format("OR1,{},{},{},{},{},{},{};\r", saved_[17] == 1 ? 40 : 3, saved_[22],
                                  offsets.at(static_cast<size_t>(saved_[16]) % offsets.size()),
                                  saved_[18] == 0 ? 1 : 3, saved_[19], saved_[20], saved_[21]);
        } else if (values.size() == 2) {
            (name == ".C6" ? calibration_ : written_)[std::lround(values[0])] = std::lround(values[1]);
        } else if (name == ".C1") {
            saved_ = written_;
        }
    }

    std::map<long, long> saved_{{16, 0}, {17, 1}, {18, 0}, {19, 0}, {20, 0}, {21, 1}, {22, 81}};
    std::map<long, long> written_ = saved_;
    std::map<long, long> calibration_{{1, 16214}, {0, 16387}};
};

/// Where the guide gives no format for a reply, this one makes up something short.
class IolineCutter : public BufferedMachine {
public:
    explicit IolineCutter(const MachineSettings& machine)
        : BufferedMachine(machine), width_(std::lround(machine.bed_width / mm_per_inch * 1000)) {}

private:
    void buffer_changed(size_t used) override {
        const bool hold = used > conditions.buffer * (held_ ? 1 : 3) / 4;
        if (std::exchange(held_, hold) != hold)
            output += hold ? '\x13' : '\x11';
    }

    void obey(std::string_view name, std::span<const double> values) override {
        static const std::map<std::string_view, std::string_view> fixed{
            {"IC", "54"},      {"VR", "2.10"},    {"OK", "1"},       {"EB", "1"},   {"RV", "virtual"},
            {"OT", "virtual"}, {"DR", "DR"},      {"SO", "1,2,3,4"}, {"RA", "0,0"}, {"RO", "0,0"},
            {"DC", "0,0"},     {"TD", "0,10,40"}, {"OS", "0"}};
        if (name == "MC")
            factors_ = values.empty() ? Point{1, 1} : Point{factors_.x * values[0], factors_.y * values[1]};
        else if (name == "AT" || name == "MF")
            output += decimal(values[0]) + "\r";
        else if (!values.empty())
            settings_[std::string(name)] = {values.front(), values.back()};
        else if (name == "XY")
            output += fmt::format("{},{}\r", std::lround(record.head.y / mm_per_inch * 1000),
                                  std::lround(record.head.x / mm_per_inch * 1000));
        else if (name == "DD")
            dump();
        else if (fixed.contains(name))
            output += fmt::format("{}\r", fixed.at(name));
    }

    void dump() {
        auto& s = settings_;
        for (const double value : {1 - s["HO"].x,
                                   838000.0,
                                   static_cast<double>(width_),
                                   s["SS"].x,
                                   s["SS"].y,
                                   s["SD"].x,
                                   s["SD"].y,
                                   s["SA"].x,
                                   s["SF"].x,
                                   s["SF"].y,
                                   s["KO"].x,
                                   s["KV"].x,
                                   s["KA"].x,
                                   factors_.x,
                                   factors_.y,
                                   1.0,
                                   1.0,
                                   s["AE"].x,
                                   s["AL"].x,
                                   s["PN"].x,
                                   s["CO"].x,
                                   s["CL"].x,
                                   s["CL"].y,
                                   s["PL"].x,
                                   s["PL"].y,
                                   static_cast<double>(width_)})
            output += decimal(value, 5) + "\n";
        output += '_';
    }

    long width_;
    bool held_ = false;
    Point factors_{1, 1};
    /// The first and last parameter of each command, starting with the guide's examples.
    std::map<std::string, Point> settings_{{"HO", {1, 1}},    {"SS", {100, 100}}, {"SD", {50, 50}},
                                           {"SA", {30, 30}},  {"SF", {100, 200}}, {"KO", {17, 17}},
                                           {"KV", {10, 10}},  {"KA", {30, 30}},   {"AL", {40000, 40000}},
                                           {"CL", {40, 600}}, {"PL", {50, 200}}};
};

} // namespace

std::unique_ptr<VirtualMachine> make_buffered_machine(const MachineSettings& machine) {
    if (machine.family == Family::Gcc)
        return std::make_unique<Expert24>(machine);
    if (machine.family == Family::Ioline)
        return std::make_unique<IolineCutter>(machine);
    return std::make_unique<BufferedMachine>(machine);
}

} // namespace burin
