#include "backends/senders/lasersaur/link.h"

#include "backends/senders/carrier.h"
#include "common/messages/text.h"
#include "filters/audit/decoders/decoder.h"
#include "filters/lasersaur/lasersaur.h"

#include <thread>

namespace burin {
namespace {

using namespace std::chrono_literals;
using Kind = lasersaur::Reply::Kind;

constexpr size_t firmware_queue = 15;
constexpr double reply_seconds = 1;

Obstacle silence() {
    return {{"connecting-to-device", "offline-report"},
            "The Lasersaur does not answer. Switch it on, or reset its controller."};
}

} // namespace

void LasersaurLink::keep_waiting(const Deadline& deadline) {
    if (!winding_down_)
        connection_.check();
    if (deadline.passed())
        throw TimedOut("timed-out"_code, "{}", silence().text);
}

void LasersaurLink::listen() {
    constexpr size_t longest_reply = 300;
    for (const char byte : connection_.link().read()) {
        if (byte == lasersaur::ready) {
            allowance_ = lasersaur::chunk_size;
            asked_for_ready_.reset();
        } else if (byte == '\n' || partial_.size() == longest_reply) {
            replies_.push_back(std::exchange(partial_, {}));
        } else {
            partial_ += byte;
        }
    }
}

/// Lets time pass, and forgets what the firmware says meanwhile.
void LasersaurLink::pause(double seconds) {
    for (const Deadline end(seconds); !end.passed(); replies_.clear())
        listen();
    partial_.clear();
    unanswered_ = 0;
}

void LasersaurLink::write(std::string_view bytes, const Deadline& deadline) {
    for (bytes.remove_prefix(connection_.link().write(bytes)); !bytes.empty();
         bytes.remove_prefix(connection_.link().write(bytes)))
        keep_waiting(deadline);
}

void LasersaurLink::write_paced(std::string_view bytes, const Deadline& deadline) {
    constexpr double ask_again_after = 0.5;
    while (!bytes.empty()) {
        std::string chunk(bytes.substr(0, allowance_));
        bytes.remove_prefix(chunk.size());
        allowance_ -= chunk.size();
        // The request rides behind the chunk, so that the next permission is on its way at once.
        if (allowance_ == 0 && (!asked_for_ready_ || asked_for_ready_->passed())) {
            chunk += lasersaur::request_ready;
            asked_for_ready_.emplace(ask_again_after);
        }
        if (!chunk.empty())
            write(chunk, deadline);
        if (!bytes.empty()) {
            keep_waiting(deadline);
            listen();
        }
    }
}

/// Of the replies to the two copies, the one that says more.
std::string LasersaurLink::exchange(std::string_view line, const Deadline& deadline) {
    write_paced(lasersaur::framed(line), deadline);
    std::string telling;
    bool decisive = false;
    for (unanswered_ = 2; unanswered_ > 0; --unanswered_) {
        for (; replies_.empty(); listen())
            keep_waiting(deadline);
        std::string text = std::move(replies_.front());
        replies_.pop_front();
        const Reply reply = lasersaur::parse_reply(text);
        if (reply.kind == Kind::BadSpare && unanswered_ == 2)
            continue;
        if (reply.kind != Kind::Status) {
            unanswered_ = 0;
            return text;
        }
        if (reply.position)
            connection_.publish(lasersaur::status_query, text);
        if (!decisive || reply.stopped)
            telling = text;
        decisive = decisive || reply.code != 0 || reply.position;
    }
    return telling;
}

lasersaur::Reply LasersaurLink::run_line(std::string_view line) {
    const std::string text =
        exchange(line, Deadline(winding_down_ ? reply_seconds : connection_.machine().stall_seconds));
    Reply reply = lasersaur::parse_reply(text);
    if (reply.kind == Kind::Greeting)
        throw Error("machine"_code,
                    "The Lasersaur's controller was reset during the job. Home it before the next.");
    if (reply.kind != Kind::Status)
        throw Error("machine"_code,
                    "A line was damaged on the way to the Lasersaur, which answered {}. Check the cable.",
                    in_quotes(text));
    const Obstacle obstacle = obstacle_in(reply, false);
    if (reply.stopped) {
        connection_.show({obstacle.reasons, {}});
        throw Error("machine"_code, "The Lasersaur stopped, because {}.", lasersaur::describe_code(reply.code));
    }
    // The firmware only reports these, and cuts on.
    if (!obstacle.text.empty() && !winding_down_) {
        connection_.show({obstacle.reasons, {}});
        throw Error("machine"_code, "The job was halted, because {}.",
                    reply.power_off   ? "the laser's power went off"
                    : reply.door_open ? "the door was opened"
                                      : "the chiller stopped");
    }
    if (reply.code != 0)
        throw Error("machine"_code, "The Lasersaur refused the line {}: {}.", in_quotes(line),
                    lasersaur::describe_code(reply.code));
    return reply;
}

/// Half a line from an earlier sender is spoilt by the marker that follows it, and a spare copy that it left makes
/// the firmware skip this query. Either way a second try works.
std::optional<std::string> LasersaurLink::try_status() {
    try {
        for (int attempt = 0; attempt < 3; ++attempt) {
            std::string line = exchange(lasersaur::status_query, Deadline(reply_seconds));
            if (const Reply reply = lasersaur::parse_reply(line); reply.position || reply.stopped)
                return line;
            pause(0.1);
        }
    } catch (const TimedOut&) {
        allowance_ = 0;
        pause(0.1);
    }
    return std::nullopt;
}

std::string LasersaurLink::status_line() {
    for (bool late = false;; late = true) {
        const std::optional<std::string> line = try_status();
        if (!line) {
            connection_.wait_out(silence(), connection_.wait_to_start());
            continue;
        }
        // Replies to the tries that timed out may still be on their way.
        if (late)
            pause(0.2);
        if (const auto head = lasersaur::parse_reply(*line).position)
            table_.found_at(*head);
        return *line;
    }
}

Obstacle LasersaurLink::obstacle_in(const Reply& reply, bool minds_switches) const {
    Obstacle obstacle;
    const auto add = [&](bool holds, const char* reason, const std::string& text) {
        if (holds) {
            obstacle.reasons.emplace_back(reason);
            obstacle.text += (obstacle.text.empty() ? "" : " ") + text;
        }
    };
    add(fires_ && reply.door_open, "door-open-error", "The door is open. Close it.");
    add(fires_ && reply.chiller_off, "org.burin.chiller-off-error", "The chiller is off. Switch it on.");
    add(reply.power_off || (reply.stopped && reply.code == 'P'), "org.burin.power-off-error",
        "The laser's power is off. Switch it on.");
    add((minds_switches && !reply.switches.empty()) || (reply.stopped && reply.code == 'L'),
        "org.burin.limit-switch-error",
        "A limit switch is or was pressed. Home the machine, or move the head off the switch.");
    add(reply.stopped, "org.burin.stopped-error",
        fmt::format("The Lasersaur is stopped, because {}. Run `burin machine clear`.",
                    lasersaur::describe_code(reply.code)));
    return obstacle;
}

void LasersaurLink::check_version(const Reply& reply) const {
    if (fires_ && lasersaur::is_too_old(reply))
        throw Error(
            "machine"_code,
            "The firmware, LasaurGrbl {}, is too old: it has other commands for the air. Update it to 14.11b.",
            printable(reply.version));
}

/// Each line waits for several replies, so an adapter that keeps them back makes the head stop and start.
void LasersaurLink::check_latency() {
    constexpr double prompt = 0.006;
    for (int attempt = 0; attempt < 8; ++attempt) {
        allowance_ = 0;
        const Deadline since(reply_seconds);
        for (write({&lasersaur::request_ready, 1}, since); allowance_ == 0 && !since.passed();)
            listen();
        if (since.elapsed() < prompt)
            return;
    }
    connection_.supervisor().warn("The serial adapter answers late, so curves and engraving may be slow and "
                                  "uneven. Set its latency_timer to 1, or use another adapter.");
}

void LasersaurLink::wait_until_ready(std::string_view job, const Footprint& /*footprint*/) {
    // A pressed switch stops whatever is queued, except homing. Setting an origin queues nothing.
    const bool minds_switches =
        !contains(job, "G30") && !(job.starts_with("G10") && job.find('\n') + 1 == job.size());
    for (std::optional<Point> before;; std::this_thread::sleep_for(link_patience)) {
        const Reply reply = lasersaur::parse_reply(status_line());
        check_version(reply);
        const Obstacle obstacle = obstacle_in(reply, minds_switches);
        if (!obstacle.text.empty()) {
            // Nobody could clear the stop while we keep the port.
            if (reply.stopped)
                throw Blocked(obstacle);
            connection_.wait_out(obstacle, connection_.wait_to_start());
        } else if (before == reply.position) {
            queue_ = MoveQueue(before.value_or(Point()));
            connection_.show({});
            if (fires_) {
                table_.check(job);
                check_latency();
            }
            return;
        } else if (before) {
            connection_.wait_out({{"connecting-to-device"}, "The head is still moving."},
                                 connection_.wait_to_start());
        }
        before = reply.position;
    }
}

void LasersaurLink::move(Point /*from*/, Point to, bool /*marks*/, const Tool& tool) {
    next_move_ = {to + lasersaur::table_origin(connection_.machine()), tool.speed};
}

void LasersaurLink::instruction(const Instruction& instruction) {
    homes_next_ = instruction.name == "home";
    if (homes_next_)
        move({}, {}, false, {.speed = 10});
    else if (instruction.name == "M")
        next_move_ = {queue_.end(), 1};
}

void LasersaurLink::wait_for_queue(size_t most_moves) {
    Deadline stall(connection_.machine().stall_seconds);
    const auto must_wait = [&] { return queue_.size() > most_moves; };
    for (std::optional<Point> before; must_wait();) {
        const std::optional<Point> position = run_line(lasersaur::status_query).position;
        if (!position)
            throw Error("machine"_code,
                        "The Lasersaur skipped a line that was damaged on the way. Check the cable.");
        queue_.see(*position, clock_.elapsed());
        if (std::exchange(before, position) != position)
            stall.restart();
        if (stall.passed())
            connection_.wait_out({{}, "The head has stopped moving."}, stall);
        connection_.check();
        if (must_wait())
            std::this_thread::sleep_for(2ms);
    }
}

void LasersaurLink::send(std::string_view job) {
    const std::unique_ptr<Decoder> decoder = make_decoder(connection_.machine(), *this);
    if (const std::string origin = table_.restatement(); !origin.empty()) {
        decoder->feed(origin);
        run_line(origin);
    }
    while (sent < job.size()) {
        const std::string_view line = job.substr(sent, std::min(job.find('\n', sent), job.size() - 1) + 1 - sent);
        decoder->feed(line);
        wait_for_queue(next_move_ ? firmware_queue - 2 : firmware_queue);
        sent += line.size();
        homing_ = std::exchange(homes_next_, false);
        if (!trimmed(line).empty())
            run_line(line);
        table_.follow(line);
        // G30 is answered at the switches, from where the head goes on to the origin.
        if (std::exchange(homing_, false))
            queue_ = MoveQueue();
        if (const auto move = std::exchange(next_move_, std::nullopt))
            queue_.add(move->first, move->second, clock_.elapsed());
        connection_.supervisor().progress(sent, job.size());
    }
    wait_for_queue(0);
    table_.left_at(queue_.end());
    if (fires_ && !queue_.at_end())
        connection_.supervisor().warn("The head did not end where the job does, so the Lasersaur's table origin "
                                      "has been moved. Set TableOffsetX and TableOffsetY.");
}

void LasersaurLink::stop(std::string_view more_lines) {
    winding_down_ = true;
    // A line that is not answered yet may be waiting for room, which is when a stop hangs the firmware.
    for (const Deadline patience(reply_seconds); replies_.size() < unanswered_ && !homing_ && !patience.passed();)
        listen();
    // To give up is to leave the air on, so a busy computer or a line that is deaf for a while must not end this.
    constexpr double most_seconds = 10;
    for (const Deadline patience(most_seconds);; allowance_ = 0) {
        try {
            halt(more_lines);
            return;
        } catch (const TimedOut&) {
            if (patience.passed())
                throw;
        }
    }
}

void LasersaurLink::halt(std::string_view more_lines) {
    write(lasersaur::stop_now, Deadline(reply_seconds));
    // The firmware acts on a stop only when it next looks, and LasaurApp waits this long too.
    pause(1);
    if (homing_)
        throw Error("machine"_code, "Homing cannot be interrupted. When it has ended, run `burin machine stop`.");
    const Reply halted = clear();
    halted_at_ = halted.position;
    // Nothing of ours can have run on a firmware that is too old for these.
    if (lasersaur::is_too_old(halted))
        return;
    for (const std::string& line : split(trimmed("S0\nM81\nG54\n" + std::string(more_lines)), '\n'))
        run_line(line);
}

lasersaur::Reply LasersaurLink::clear() {
    // While it is stopped, the firmware discards lines. A query ends any half of one, harmlessly.
    if (!try_status())
        throw TimedOut("timed-out"_code, "{}", silence().text);
    write(lasersaur::clear_stop, Deadline(reply_seconds));
    pause(0.02);
    const auto line = try_status();
    if (!line)
        throw TimedOut("timed-out"_code, "{}", silence().text);
    if (lasersaur::parse_reply(*line).stopped)
        throw Error("machine"_code,
                    "The Lasersaur is still stopped. Check its limit switches and power, or reset its controller.");
    return lasersaur::parse_reply(*line);
}

std::string LasersaurLink::wind_down(std::string_view job) {
    try {
        stop(std::string(contains(job, "M82") ? "M83\n" : "") + (contains(job, "M84") ? "M85\n" : ""));
        // A controller that was reset reports its power-on place, wherever the head is.
        const bool known = halted_at_ && !lasersaur::is_at_power_on_place(*halted_at_);
        const Point place = halted_at_.value_or(Point()) - lasersaur::table_origin(connection_.machine());
        return fmt::format(
            "The head is halted{}, with the beam and the air off. Home the machine before the next job.",
            known ? " at " + spoken_place(place.x, place.y) : "");
    } catch (const Error& error) {
        may_run_on = true;
        return fmt::format(
            "{} Queued moves may still run and the air may be on: use the emergency stop if need be.",
            error.what());
    }
}

void LasersaurLink::command(std::string_view bytes) {
    fires_ = false;
    if (bytes == lasersaur::stop_now) {
        stop();
    } else if (bytes == lasersaur::clear_stop) {
        clear();
    } else {
        wait_until_ready(bytes, {});
        try {
            send(bytes);
        } catch (const Error& error) {
            throw Error("machine"_code, "{} {}", error.what(), wind_down(bytes));
        }
    }
}

namespace lasersaur {
extern const Carrier carrier{sender_of_kind<LasersaurLink>};
}

} // namespace burin
