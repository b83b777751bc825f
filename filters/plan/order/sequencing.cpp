#include "filters/plan/order/sequencing.h"

namespace burin {

void Sequencing::entries_of(Step also, size_t most, std::vector<Step>& entries) const {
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

double Sequencing::travel(const std::vector<Step>& steps) const {
    double sum = 0;
    for (size_t i = 1; i < steps.size(); ++i)
        sum += distance(exit(steps[i - 1]), entry(steps[i]));
    return sum;
}

} // namespace burin
