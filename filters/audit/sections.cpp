#include "filters/audit/sections.h"

#include "filters/audit/decoders/decoder.h"

namespace burin {
namespace {

constexpr std::array guessed_pens{Pen::Red,  Pen::Blue,   Pen::Green,  Pen::Magenta,
                                  Pen::Cyan, Pen::Orange, Pen::Yellow, Pen::Black};

class Guesser : public Observer {
public:
    explicit Guesser(const MachineSettings& machine)
        : knife_(machine.family->knife.has_value()), decoder_(make_decoder(machine, *this)) {}

    std::vector<Section> run(const Spool& bytes) {
        bytes.for_each_block([&](std::string_view block) { decoder_->feed(block); });
        // What is cut last is mostly the outlines, which are mostly red.
        const size_t last = std::max<size_t>(seen_.size(), 1) - 1;
        for (Section& section : sections_)
            if (const auto index =
                    static_cast<size_t>(std::ranges::find(guessed_pens, section.pen) - guessed_pens.begin());
                !section.engraving && index <= last)
                section.pen = guessed_pens.at(last - index);
        return std::move(sections_);
    }

private:
    void sweep(const Sweep& /*line*/, const Tool& /*tool*/) override {
        begin({decoder_->decoded(), Pen::Black, true});
    }

    void move(Point from, Point to, bool marks, const Tool& tool) override {
        constexpr size_t least_lines = 20;
        constexpr double widest_pitch = 1.1;
        const bool after_travel = !std::exchange(marking_, marks);
        if (marks && tool.engraving)
            begin({decoder_->decoded(), Pen::Black, true});
        if (!marks || tool.engraving)
            return;
        const bool across = from.y == to.y;
        const double row = across ? from.y : from.x;
        const bool straight = !knife_ && (across || from.x == to.x);
        const std::array settings{tool.power, tool.speed, tool.force, static_cast<double>(tool.panel_pen)};
        if (!(straight && after_travel && across == across_ && std::abs(row - row_) <= widest_pitch &&
              settings == settings_)) {
            lines_ = 0;
            first_offset_ = decoder_->decoded();
        }
        across_ = across;
        row_ = row;
        settings_ = settings;
        if (++lines_ < least_lines) {
            begin({decoder_->decoded(), pen_for(settings), false});
        } else if (lines_ == least_lines) {
            while (!sections_.empty() && sections_.back().offset >= first_offset_)
                sections_.pop_back();
            begin({first_offset_, Pen::Black, true});
            // The settings of engraving do not use up a colour.
            if (!seen_.empty() && seen_.back().second >= first_offset_)
                seen_.pop_back();
        }
    }

    Pen pen_for(const std::array<double, 4>& settings) {

        const auto index = static_cast<size_t>(std::ranges::find(seen_, settings, &Seen::first) - seen_.begin());
        if (index == seen_.size() && index + 1 < guessed_pens.size())
            seen_.emplace_back(settings, decoder_->decoded());
        return guessed_pens.at(index);
    }

    void begin(const Section& section) {
        if (sections_.empty() || sections_.back().pen != section.pen ||
            sections_.back().engraving != section.engraving)
            sections_.push_back(section);
    }

    using Seen = std::pair<std::array<double, 4>, size_t>;

    bool knife_;
    std::unique_ptr<Decoder> decoder_;
    std::vector<Section> sections_;
    std::vector<Seen> seen_; ///< Settings, and the offset at which they first cut.
    bool marking_ = false;

    // The run of parallel lines so far.
    size_t lines_ = 0;
    size_t first_offset_ = 0;
    bool across_ = false;
    double row_ = 0;
    std::array<double, 4> settings_{};
};

} // namespace

std::vector<Section> guess_sections(const Spool& bytes, const MachineSettings& machine) {
    return Guesser(machine).run(bytes);
}

} // namespace burin
