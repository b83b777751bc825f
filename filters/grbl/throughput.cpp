#include "filters/grbl/throughput.h"

namespace burin::grbl {

bool PlannerThroughput::keeps_up(const SweptRow& row) const {
    constexpr size_t planned = 14;
    constexpr double lines_per_second = 350;
    const double least =
        std::max(row.speed * planned / lines_per_second, row.speed * row.speed / (2 * *machine_.acceleration)) -
        1e-6;
    for (size_t i = 0, jump = 0; i < row.moves.size(); ++i) {
        jump = row.moves[i].motion == Motion::Jump ? i : jump;
        if (i >= jump + planned && distance(row.moves[i - planned].to, row.moves[i].to) < least)
            return false;
    }
    return true;
}

} // namespace burin::grbl
