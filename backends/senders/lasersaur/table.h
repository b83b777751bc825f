#pragma once

#include "backends/connection.h"
#include "filters/lasersaur/origin.h"

namespace burin::lasersaur {

bool is_at_power_on_place(Point head);

/// Follows the table's origin from one sender to the next.
class Table {
public:
    explicit Table(Connection& connection)
        : connection_(connection), moved_(MovedOrigin::from_memo(connection.record().memo())) {}

    /// For the head's place as a sender finds it. Forgets the origin if the controller has been reset.
    void found_at(Point head);
    void left_at(Point head);
    /// For each line that the firmware has taken.
    void follow(std::string_view line);

    /// The line that makes the firmware agree with what is remembered; empty if the origin has not been moved.
    std::string restatement() const;
    /// Refuses a job that the moved origin would take off the bed, and warns of one that it only moves.
    void check(std::string_view job) const;

private:
    void save();

    Connection& connection_;
    std::optional<MovedOrigin> moved_;
};

} // namespace burin::lasersaur
