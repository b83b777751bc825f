#include "backends/senders/lasersaur/table.h"

#include "common/messages/text.h"
#include "filters/audit/decoders/decoder.h"
#include "filters/lasersaur/lasersaur.h"

namespace burin::lasersaur {
namespace {

constexpr std::string_view sets_table = "G10L2P0";

std::string without_spaces(std::string_view text) {
    std::string bare(text);
    std::erase(bare, ' ');
    return bare;
}

struct Reach : Observer {
    void move(Point /*from*/, Point to, bool /*marks*/, const Tool& /*tool*/) override { box.add(last = to); }

    Box box;
    Point last;
};

} // namespace

bool is_at_power_on_place(Point head) {
    constexpr double one_step = 0.035;
    return distance(head, power_on_place) < one_step;
}

void Table::save() {
    connection_.record().remember(moved_ ? moved_->memo() : "");
}

void Table::found_at(Point head) {
    if (moved_ && moved_->head_away && is_at_power_on_place(head))
        moved_.reset();
    left_at(head);
}

void Table::left_at(Point head) {
    if (moved_)
        moved_->head_away = !is_at_power_on_place(head);
    save();
}

void Table::follow(std::string_view line) {
    if (!line.starts_with("G10") || !without_spaces(line).starts_with(sets_table))
        return;
    Reach probe;
    make_decoder(connection_.machine(), probe)->feed(std::string(line) + "G0X0Y0\n");
    const bool is_moved = norm(probe.last) > 1e-6;
    moved_ = is_moved ? std::optional(MovedOrigin{probe.last + table_origin(connection_.machine())}) : std::nullopt;
    save();
}

std::string Table::restatement() const {
    return moved_ ? "G10 L2 P0 " + coordinates(moved_->place) + "\n" : "";
}

void Table::check(std::string_view job) const {
    if (!moved_ || contains(job, "G10 L2 P0") || contains(job, sets_table))
        return;
    Reach reach;
    const std::unique_ptr<Decoder> decoder = make_decoder(connection_.machine(), reach);
    decoder->feed(restatement());
    decoder->feed(job);
    const std::string moved =
        fmt::format("`burin machine offset` has moved the table's origin to {}", coordinates(moved_->place));
    if (!connection_.machine().bed().grown(0.03).contains(reach.box))
        throw Error("off-bed"_code,
                    "{}, which takes this job off the bed. Move it back with `burin machine offset table {} {}`.",
                    moved, decimal(table_origin(connection_.machine()).x, 3),
                    decimal(table_origin(connection_.machine()).y, 3));
    connection_.supervisor().warn(moved + ", and this job with it.");
}

} // namespace burin::lasersaur
