#include "filters/plan/order/sequencing.h"

namespace burin {

void Sequencing::entries_of(Visit also, size_t most, std::vector<Visit>& entries) const {
    const Path& path = cuts[also.cut].path;
    entries.clear();
    if (!is_closed(path)) {
        entries = {{also.cut, 0}, {also.cut, path.size() - 1}};
        return;
    }
    const size_t vertices = path.size() - 1;
    const size_t stride = (vertices + most - 1) / most;
    for (size_t k = 0; k < vertices; k += stride)
        entries.push_back({also.cut, (also.entry + k) % vertices});
}

double Sequencing::cost_of(std::span<const Visit> route, Point start) const {
    double sum = 0;
    for (const Visit visit : route)
        sum += cost(std::exchange(start, exit(visit)), entry(visit));
    return sum;
}

} // namespace burin
