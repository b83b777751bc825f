#include "filters/audit/audit.h"

#include "common/geometry/units.h"
#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/audit/decoders/decoder.h"
#include "filters/audit/motion.h"

namespace burin {
namespace {

void widen(Layer& layer, const Tool& tool) {
    for (double Tool::* setting : {&Tool::power, &Tool::speed, &Tool::ppi, &Tool::force}) {
        layer.least.*setting = std::min(layer.least.*setting, tool.*setting);
        layer.most.*setting = std::max(layer.most.*setting, tool.*setting);
    }
}

void compare_dose(Layer& layer, const Dose& asked, const Tool& tool) {
    if (asked.power == 0 || asked.speed == 0 || tool.speed == 0 || tool.panel_pen != 0)
        return;
    const double share = tool.power * asked.speed / (tool.speed * asked.power);
    const double factor = share / std::clamp(share, asked.least_share, asked.most_share);
    if (std::abs(factor - 1) > std::abs(layer.worst_dose.factor - 1))
        layer.worst_dose = {factor, asked, tool};
}

/// The limit as the machine can express it.
double most_power(const MachineSettings& machine) {
    const double steps = machine.family->laser.value_or(LaserTraits()).power_steps;
    return 1e-9 + std::round(machine.power_limit * steps) / steps;
}

class Auditor : public FootprintTaker {
public:
    explicit Auditor(const MachineSettings& machine)
        : machine_(machine), clock_(machine.family->motion),
          bed_(machine.bed().grown(mm_per_inch / std::min(machine.steps_x, machine.steps_y))),
          most_power_(most_power(machine)) {}

    Summary summary;

private:
    void begin_file(std::string_view name) override {
        FootprintTaker::begin_file(name);
        file_ = {std::string(name)};
        travel_since_mark_ = 0;
        layer_ = nullptr;
    }

    void name_file(std::string_view name) override {
        FootprintTaker::name_file(name);
        file_.name = name;
    }

    void end_file() override {
        FootprintTaker::end_file();
        charge_time();
        if (!file_.layers.empty()) {
            summary.seconds += file_.seconds;
            summary.files.push_back(std::move(file_));
        }
    }

    void move(Point from, Point to, bool marks, const Tool& tool) override {
        FootprintTaker::move(from, to, marks, tool);
        if (marks) {
            mark(from, to, tool);
        } else {
            check_on_bed(to);
            travel_since_mark_ += distance(from, to);
        }
        clock_.move(from, to, marks, tool);
    }

    void frame_move(Point to, const Tool& tool) override {
        check_on_bed(to);
        check_power(tool);
    }

    void sweep(const Sweep& line, const Tool& tool) override {
        mark(line.from, line.at(line.count), tool);
        clock_.sweep(line, tool);
    }

    void dwell(Point at, double seconds, bool fires, const Tool& tool) override {
        if (fires)
            mark(at, at, tool);
        clock_.wait(seconds);
    }

    void instruction(const Instruction& instruction) override {
        FootprintTaker::instruction(instruction);
        if (instruction.kind == Instruction::Kind::Control)
            throw Error("not-allowed"_code,
                        "The job holds {}, which controls the machine or changes its settings. Use `burin machine` "
                        "for that.",
                        instruction.name);
        if (instruction.kind != Instruction::Kind::Start)
            return;
        if (!machine_.allow_auto_start)
            throw Error("not-allowed"_code,
                        "The job would start the laser by itself, which the administrator does not allow. Store it "
                        "in a file from 1 to 9.");
        summary.starts = true;
    }

    void check_on_bed(Point place) const {
        if (!bed_.contains(place))
            throw Error("off-bed"_code,
                        "The job takes the head to {}, off the {} x {} mm bed. Check the model and the bed's size.",
                        spoken_place(place.x, place.y, 2), decimal(machine_.bed_width, 1),
                        decimal(machine_.bed_height, 1));
    }

    void check_power(const Tool& tool) const {
        if (tool.power > most_power_)
            throw Error("power-limit"_code,
                        "The job uses {} % power, above the PowerLimit of {} %. Lower the power.",
                        decimal(tool.power, 1), decimal(machine_.power_limit));
        if (tool.panel_pen != 0 && machine_.power_limit < 100)
            throw Error(
                "power-limit"_code,
                "The job takes its power from the panel, which the PowerLimit of {} % cannot check. Use pen 0.",
                decimal(machine_.power_limit));
    }

    void mark(Point from, Point to, const Tool& tool) {
        check_on_bed(from);
        check_on_bed(to);
        check_power(tool);
        if (layer_ != nullptr)
            summary.travel_mm += travel_since_mark_;
        travel_since_mark_ = 0;
        const auto same_work = [&](const Layer& layer) {
            return layer.most.pen == tool.pen && layer.most.engraving == tool.engraving;
        };
        if (layer_ == nullptr || !same_work(*layer_)) {
            charge_time();
            const auto found = std::ranges::find_if(file_.layers, same_work);
            layer_ = found != file_.layers.end() ? &*found : &file_.layers.emplace_back(Layer{tool, tool});
        }
        widen(*layer_, tool);
        if (const Section* section = decoder->section())
            compare_dose(*layer_, section->asked, tool);
        layer_->length += distance(from, to);
        (tool.engraving ? summary.engraved_mm : summary.cut_mm) += distance(from, to);
        file_.marked.add(Box::around(from, to));
        if (tool.engraving) {
            const double row = from.y == to.y ? from.y : from.x;
            if (const double gap = std::abs(row - std::exchange(last_row_, row)); gap > 1e-6)
                file_.row_pitch = std::min(file_.row_pitch, gap);
        }
    }

    void charge_time() {
        const double seconds = clock_.take_seconds();
        file_.seconds += seconds;
        if (layer_ != nullptr)
            layer_->seconds += seconds;
    }

    const MachineSettings& machine_;
    MotionClock clock_;
    Box bed_;
    double most_power_;
    FileSummary file_;
    Layer* layer_ = nullptr;
    double travel_since_mark_ = 0;
    double last_row_ = -Box::infinity;
};

void decode_whole(const Spool& bytes, std::span<const Section> sections, Decoder& decoder) {
    decoder.follow(sections);
    bytes.for_each_block([&](std::string_view block) { decoder.feed(block); });
    decoder.finish();
}

} // namespace

void replay(const Spool& bytes, std::span<const Section> sections, const MachineSettings& machine,
            Observer& observer) {
    decode_whole(bytes, sections, *make_decoder(machine, observer));
}

Summary audit(const Spool& bytes, std::span<const Section> sections, const MachineSettings& machine) {
    Auditor auditor(machine);
    const std::unique_ptr<Decoder> decoder = make_decoder(machine, auditor);
    auditor.decoder = decoder.get();
    decode_whole(bytes, sections, *decoder);
    Summary summary = std::move(auditor.summary);
    summary.footprint = std::move(auditor.footprint);
    summary.assumed = machine.family->motion.assumed;
    if (summary.files.empty())
        throw Error(
            "nothing-to-do"_code,
            "There is nothing to cut or engrave: no mark in the job is as long as one step of the machine.");
    if (const double rate = machine.family->motion.bytes_per_second; rate > 0)
        summary.seconds = summary.files[0].seconds =
            std::max(summary.seconds, static_cast<double>(bytes.size()) / rate);
    return summary;
}

} // namespace burin
