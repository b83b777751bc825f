#include "backends/senders/carrier.h"
#include "common/messages/text.h"
#include "filters/ruida/wire.h"

#include <thread>

namespace burin::ruida {
namespace {

constexpr double answer_seconds = 3;
constexpr double to_come_to_rest = 2;
constexpr size_t size_of_an_order = 2;

/// A message that the controller has not answered. It may have arrived all the same.
class Unanswered : public Error {
public:
    Unanswered() : Error("link"_code, "The laser did not answer.") {}
};

/// Sends whole commands, over UDP with a sum and an answer for each datagram, or over a serial port with neither.
/// Datagrams have no numbers, so one whose answer is lost is never repeated: its steps would be taken twice.
class CommandSender : public Sender {
public:
    explicit CommandSender(Connection& connection)
        : connection_(connection), link_(connection.link()), machine_(connection.machine()) {}

    void wait_until_ready(std::string_view job, const Footprint& footprint) override {
        for (;; std::this_thread::sleep_for(4 * link_patience)) {
            try {
                if ((read(status_address) & (job_running | head_moving)) == 0)
                    break;
                connection_.wait_out(
                    {{"connecting-to-device"}, "The laser is at work, or paused. Wait for that, or stop it."},
                    connection_.wait_to_start());
            } catch (const Unanswered&) {
                connection_.wait_out(silence());
            }
        }
        if (job.size() > size_of_an_order)
            check_bed(footprint.reach);
        // For `burin machine status`, until the job has left.
        read(x_address);
        read(y_address);
        connection_.show({});
    }

    void send(std::string_view job) override {
        connection_.take_orders(scrambled(pause_job, machine_), scrambled(resume_job, machine_));
        const std::string reply = "\xDA\x01" + septets(status_address, 2) + septets(job_running, 5);
        connection_.publish(scrambled(read_of(status_address), machine_), scrambled(reply, machine_));
        while (sent < job.size()) {
            pass_on_orders();
            const std::string_view part = next_part(job.substr(sent));
            sent += part.size();
            put(part);
            connection_.supervisor().progress(sent, job.size());
        }
        follow_to_its_end();
    }

    std::string wind_down(std::string_view /*job*/) override {
        constexpr double most_seconds = 8;
        constexpr const char* unconfirmed =
            "The laser has not confirmed a stop, and may run what it has. Stop it at its panel.";
        winding_down_.emplace(most_seconds);
        may_run_on = true;
        try {
            // Half a command would take the stop for its own.
            write(std::exchange(unwritten_, {}));
            // A stop can be repeated without harm.
            while (!winding_down_->passed()) {
                try {
                    put(scrambled(stop_job, machine_));
                    may_run_on = (read(status_address) & job_running) != 0;
                    if (!may_run_on)
                        return "The laser has stopped. Check the work before the next job.";
                    std::this_thread::sleep_for(4 * link_patience);
                } catch (const Unanswered&) {
                    continue;
                }
            }
        } catch (const LinkLost&) {
            return unconfirmed;
        } catch (const Error&) {
            link_.discard();
        }
        return unconfirmed;
    }

    void command(std::string_view bytes) override {
        try {
            if (bytes.size() > size_of_an_order || bytes == scrambled(go_home, machine_))
                wait_until_ready(bytes,
                                 bytes.size() > size_of_an_order ? footprint_of(bytes, machine_) : Footprint());
            if (bytes.size() > size_of_an_order) {
                send(bytes);
                return;
            }
            put(bytes);
            // On a serial port nothing else shows that somebody is there.
            read(status_address);
        } catch (const Unanswered&) {
            throw silence();
        }
    }

    std::string ask(std::string_view bytes, std::string_view /*ends*/) override {
        try {
            return reply_to(bytes);
        } catch (const Unanswered&) {
            throw silence();
        }
    }

private:
    static Unavailable silence() {
        return {Unavailable::Why::Absent,
                "The laser does not answer. Switch it on, and check its cable, its address and ScrambleKey."};
    }

    void check_bed(const Box& reach) {
        const Point size{static_cast<double>(read(width_address)) / 1000,
                         static_cast<double>(read(height_address)) / 1000};
        // The job has been checked against the queue's bed.
        if (reach.empty() || (size.x >= machine_.bed_width && size.y >= machine_.bed_height))
            return;
        const Point needed =
            Box::around(machine_.flipped(reach.min), machine_.flipped(reach.max)).max - Point{0.01, 0.01};
        if (size.x > 0 && size.y > 0 && (needed.x > size.x || (needed.y > size.y && !machine_.wrap)))
            throw Error("off-bed"_code,
                        "The job leaves the bed, which the controller has as {0} x {1} mm. Set BedWidth={0} and "
                        "BedHeight={1} on the queue.",
                        decimal(size.x), decimal(size.y));
    }

    void keep_waiting() {
        if (!winding_down_)
            connection_.check();
        else if (winding_down_->passed())
            throw TimedOut("timed-out"_code, "The laser does not answer.");
    }

    std::string_view next_part(std::string_view rest) const {
        const size_t longest = link_.carries_datagrams() ? 998 : 128;
        if (rest.size() <= longest)
            return rest;
        const std::string plain = unscrambled(rest.substr(0, longest + 1), machine_);
        size_t end = longest;
        while (end > 1 && (static_cast<uint8_t>(plain[end]) & 0x80U) == 0)
            --end;
        return rest.substr(0, end);
    }

    void pass_on_orders() {
        keep_waiting();
        for (const std::string& order : connection_.orders()) {
            put(order);
            paused_.reset();
            if (order == scrambled(pause_job, machine_))
                paused_.emplace(to_come_to_rest);
        }
        connection_.show(paused_ ? pause_obstacle() : Obstacle());
    }

    void write(std::string bytes) {
        const Deadline quiet(2);
        const Deadline deadline(sent > 0 ? machine_.stall_seconds : answer_seconds);
        for (unwritten_ = std::move(bytes); !unwritten_.empty();) {
            if (unwritten_.erase(0, link_.write(unwritten_)).empty())
                break;
            keep_waiting();
            if (deadline.passed() && sent == 0)
                throw Unanswered();
            if (quiet.passed() && sent > 0 && !winding_down_)
                connection_.wait_out(paused_ ? pause_obstacle()
                                             : Obstacle{{"connecting-to-device"},
                                                        std::string(machine_.family->advice.takes_nothing)},
                                     deadline);
        }
    }

    void put(std::string_view bytes) {
        constexpr char accepted = '\xCC', refused = '\xCD', alive = '\xCE', repeat = '\xCF';
        constexpr int most_repeats = 3;
        if (!link_.carries_datagrams()) {
            write(std::string(bytes));
            return;
        }
        unsigned sum = 0;
        for (const char byte : bytes)
            sum += static_cast<uint8_t>(byte);
        const std::string datagram =
            std::string{static_cast<char>(sum >> 8U), static_cast<char>(sum)}.append(bytes);
        // A datagram that has not left is simply not sent.
        const std::shared_ptr<void> forget(nullptr, [&](void*) { unwritten_.clear(); });
        write(datagram);
        const Deadline stall(machine_.stall_seconds);
        int repeats = 0;
        for (Deadline patience(answer_seconds);; keep_waiting()) {
            const std::string answer = unscrambled(link_.read(), machine_);
            const char word = answer.size() == 1 ? answer[0] : '\0';
            if (word == accepted)
                return;
            if (word == refused || (word == repeat && ++repeats > most_repeats))
                throw Error(
                    "machine"_code,
                    "The laser refused part of what it was sent. Check the cable, the model and ScrambleKey.");
            if (word == repeat)
                write(datagram);
            if (word == repeat || (word == alive && !stall.passed()))
                patience.restart();
            if (answer.empty() && patience.passed())
                throw Unanswered();
        }
    }

    /// Whatever comes before the reply is left from an earlier question.
    std::string reply_to(std::string_view question) {
        const std::string start = scrambled("\xDA\x01", machine_).append(question.substr(2));
        put(question);
        std::string heard;
        for (const Deadline patience(answer_seconds);; keep_waiting()) {
            const std::string more = link_.read();
            heard += more;
            if (const size_t at = heard.find(start);
                at != std::string::npos && heard.size() >= at + read_reply_size) {
                connection_.publish(question, heard.substr(at, read_reply_size));
                return heard.substr(at, read_reply_size);
            }
            if (patience.passed() && (more.empty() || heard.size() > 1000))
                throw Unanswered();
        }
    }

    int64_t read(int64_t address) {
        return value_in(unscrambled(reply_to(scrambled(read_of(address), machine_)), machine_), address);
    }

    /// So that a cancel can still stop the job, and the next does not come on top of it.
    void follow_to_its_end() {
        constexpr double to_begin = 1;
        constexpr int most_silences = 5;
        bool begun = false;
        int silences = 0;
        for (const Deadline start(to_begin);; std::this_thread::sleep_for(2 * link_patience)) {
            try {
                pass_on_orders();
                const bool running = (read(status_address) & (job_running | head_moving)) != 0;
                if (!running && (begun || start.passed()))
                    break;
                begun = begun || running;
                silences = 0;
                // Its status tells of no pause, but a head that moves again has been resumed at the panel.
                const std::array head{read(x_address), read(y_address)};
                if (std::exchange(head_, head) != head && paused_ && paused_->passed())
                    paused_.reset();
            } catch (const Unanswered&) {
                if (++silences == most_silences)
                    throw Error("link"_code, "The laser stopped answering before it had finished.");
            }
        }
    }

    Connection& connection_;
    Link& link_;
    const MachineSettings& machine_;
    std::string unwritten_;
    std::optional<Deadline> winding_down_;
    std::optional<Deadline> paused_;
    std::array<int64_t, 2> head_{};
};

} // namespace

extern const Carrier carrier{sender_of_kind<CommandSender>};

} // namespace burin::ruida
