#pragma once

#include "backends/connection.h"
#include "filters/grbl/replies.h"

#include <deque>

namespace burin::grbl {

/// Sorts what the firmware says, and keeps asking it how it is.
class Dialogue {
public:
    explicit Dialogue(Connection& connection) : connection_(connection) {}

    /// A write that gets nowhere ends with a cancel or after StallTimeout.
    void write(std::string_view bytes);
    /// Takes in what has arrived, waiting a moment if nothing has.
    void listen();
    /// Asks for a report if the last is this old, and none is on its way.
    void poll(double seconds);
    /// A report that was made after this call, unless the time runs out.
    std::optional<Status> fresh_status(double seconds);
    /// Resets the firmware, which puts out the beam and empties its buffers. False if it does not come back in
    /// time.
    bool reset(double seconds);
    /// From now on a cancel does not end a wait, and a write does not wait long.
    void wind_down() { winding_down_ = true; }

    std::deque<std::string> answers; ///< "ok" and "error:N", in order.
    std::vector<std::string> notes;  ///< Settings and the lines in brackets.
    std::string alarm;               ///< The last since the reset.
    bool greeted = false;            ///< Since the reset, which means that it has restarted by itself.
    std::optional<Status> status;
    std::optional<bool> overridden; ///< As last reported since the reset.
    size_t reports = 0;
    Deadline heard{0};

private:
    void take(const std::string& line);
    void keep_waiting();

    Connection& connection_;
    std::string partial_;
    std::optional<Point> offset_;
    Deadline asked_{0};
    bool awaited_ = false;
    bool winding_down_ = false;
};

} // namespace burin::grbl
