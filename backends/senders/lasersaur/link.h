#pragma once

#include "backends/senders/lasersaur/move_queue.h"
#include "backends/senders/lasersaur/table.h"
#include "backends/senders/sender.h"
#include "filters/audit/observer.h"
#include "filters/lasersaur/wire.h"

namespace burin {

/// Talks to LasaurGrbl. Each line is sent twice with a checksum, in chunks that the firmware has asked for, and is
/// answered before the next begins, so that a lost line cannot go unnoticed. The firmware can hang if it is stopped
/// while a line waits for room in its queue, so the queue is kept one short of full.
class LasersaurLink : public Sender, private Observer {
public:
    explicit LasersaurLink(Connection& connection) : connection_(connection), table_(connection) {}

    void wait_until_ready(std::string_view job, const Footprint& footprint) override;
    void send(std::string_view job) override;
    std::string wind_down(std::string_view job) override;

    /// G-code, which has been run when this returns, or one of the two bytes that stop and clear.
    void command(std::string_view bytes) override;
    /// The firmware's answer to "?", which is the only question that it has.
    std::string ask(std::string_view /*bytes*/, std::string_view /*ends*/) override { return status_line(); }

private:
    using Reply = lasersaur::Reply;

    /// Works whatever state an earlier sender left the firmware in.
    std::string status_line();
    /// Halts the head, discards the queue, and switches the air off.
    void stop(std::string_view more_lines = {});
    /// One try at that. All of it can be repeated.
    void halt(std::string_view more_lines);
    Reply clear();

    void move(Point from, Point to, bool marks, const Tool& tool) override;
    void instruction(const Instruction& instruction) override;

    void keep_waiting(const Deadline& deadline);
    void listen();
    void pause(double seconds);
    void write(std::string_view bytes, const Deadline& deadline);
    void write_paced(std::string_view bytes, const Deadline& deadline);
    std::string exchange(std::string_view line, const Deadline& deadline);
    Reply run_line(std::string_view line);
    std::optional<std::string> try_status();
    Obstacle obstacle_in(const Reply& reply, bool minds_switches) const;
    void wait_for_queue(size_t most_moves);
    void check_version(const Reply& reply) const;
    void check_latency();

    Connection& connection_;
    lasersaur::Table table_;
    bool fires_ = true; ///< Makes an open door or a stopped chiller a reason to wait.
    bool winding_down_ = false;
    bool homing_ = false;
    bool homes_next_ = false;
    size_t allowance_ = 0;
    std::optional<Deadline> asked_for_ready_;
    std::string partial_;
    std::deque<std::string> replies_;
    size_t unanswered_ = 0;
    std::optional<Point> halted_at_;
    MoveQueue queue_;
    std::optional<std::pair<Point, double>> next_move_;
    Deadline clock_{0};
};

} // namespace burin
