#pragma once

#include "common/geometry/units.h"
#include "filters/encoding/program.h"

// A job, command for command as LightBurn writes it for a 644XS. Places are in micrometres, on the machine's axes.
namespace burin::ruida {

struct Extent {
    Steps min{std::numeric_limits<int64_t>::max(), std::numeric_limits<int64_t>::max()};
    Steps max{std::numeric_limits<int64_t>::min(), std::numeric_limits<int64_t>::min()};

    void add(Steps point);
};

struct LayerSettings {
    Pen pen = Pen::Black;
    int64_t speed = 0; ///< In micrometres a second.
    int64_t least = 0; ///< Powers, of which `full_power` is all.
    int64_t most = 0;
    std::optional<Axis> scan; ///< Absent for cuts.
    bool both_ways = false;

    friend bool operator==(const LayerSettings&, const LayerSettings&) = default;
};

inline constexpr int64_t full_power = 16383;
/// Less than this is not off, and no program sends it.
inline constexpr int64_t least_power = 16;

struct JobLayer {
    LayerSettings settings;
    Extent extent;
};

class JobWriter {
public:
    /// Writes all that comes before the first layer's work.
    JobWriter(const std::vector<JobLayer>& layers, bool from_head, const EncoderSettings& settings, Spool& out);

    void select(size_t layer);
    void move_to(Steps place);
    void cut_to(Steps place);
    void finish();

private:
    void put(std::initializer_list<uint8_t> code, std::string_view operands = {});
    void declare(size_t index);
    void step(bool cuts, Steps by);
    void end_scan();
    bool scans() const { return selected_ && layers_[*selected_].settings.scan; }

    const std::vector<JobLayer>& layers_;
    const EncoderSettings& settings_;
    Spool& out_;
    std::optional<size_t> selected_;
    std::optional<Steps> head_; ///< Absent before the first move of a layer.
    int64_t sum_ = 0;
    double cut_length_ = 0;
};

} // namespace burin::ruida
