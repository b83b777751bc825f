#include "backends/senders/carrier.h"
#include "backends/senders/grbl/dialogue.h"
#include "backends/senders/grbl/travel.h"
#include "common/families/grbl.h"
#include "common/messages/text.h"
#include "filters/grbl/grbl.h"

#include <thread>

namespace burin::grbl {
namespace {

/// Of the firmware's 128, as its relatives and other senders have it.
constexpr size_t window = 127;

/// Keeps the firmware's buffer full by counting characters, and matches each line to its answer.
class CountingSender : public Sender {
public:
    explicit CountingSender(Connection& connection)
        : connection_(connection), machine_(connection.machine()), talk_(connection) {}

    void wait_until_ready(std::string_view job, const Footprint& footprint) override {
        get_to_know();
        if (contains(job, "M4"))
            firmware_->check_beam();
        warn(firmware_->check_speeds(footprint, machine_));
        if (present_state().is("Alarm") && machine_.own<Installation>().homes_when_locked && !machine_.wrap)
            home();
        const Point head = clear_to_move();
        clear_overrides();
        const Travel travel(*firmware_, machine_, head, homing());
        // A rotary's motor takes the place of Y's, so that machine cannot be homed.
        if (!travel.known() && !machine_.wrap)
            throw Blocked(
                {{"org.burin.stopped-error"},
                 "Burin cannot tell where the head is. Run `burin machine QUEUE home`. If the machine cannot home, "
                 "`unlock` it, jog the head to the corner that the queue counts from, and run `origin`."});
        travel.check_job(reach_of(footprint, head));
        warn_of_lost_place(travel);
        note_homing([&](Homing& known) { known.sent_to(firmware_->offset()); });
        warn(firmware_->doubt_about_zero(restarted_on_opening_));
        connection_.show({});
    }

    void send(std::string_view job) override {
        connection_.take_orders(feed_hold, cycle_start);
        in_job_ = true;
        stream(job);
    }

    std::string wind_down(std::string_view /*job*/) override {
        try {
            return halt() ? "The head is halted, with the beam and the air off. Check the work before the next job."
                          : "The beam and the air are off, and the machine may have lost its place. Home it, or "
                            "unlock it and set its origin, before the next job.";
        } catch (const Error&) {
            may_run_on = true;
            return "The machine could not be stopped. Its beam goes out when it has run the moves that it holds, "
                   "but its air may stay on.";
        }
    }

    void command(std::string_view bytes) override {
        if (bytes == soft_reset) {
            halt();
        } else if (bytes == feed_hold || bytes == cycle_start) {
            // A hold would stay in force until the next job.
            if (const Status status = greet(); status.is(bytes == feed_hold ? "Idle" : "Alarm"))
                throw Error("machine"_code, "The machine is not running a job.");
            talk_.write(bytes);
            present_state();
        } else if (bytes == home_command) {
            get_to_know();
            home();
        } else {
            prepare_for(bytes);
            winding_down_after([&] { stream(bytes); });
        }
    }

    std::string ask(std::string_view bytes, std::string_view /*ends*/) override {
        if (bytes != status_query) {
            take_over();
            talk_.notes.clear();
            stream(bytes);
            return joined(talk_.notes, "\n");
        }
        // The offset comes with every thirtieth report, at least.
        constexpr int most_reports = 35;
        Status status = greet();
        for (int count = 0; count < most_reports && !status.work && !status.offset; ++count)
            status = present_state();
        return status.text();
    }

private:
    Unavailable silence() const {
        return {Unavailable::Why::Absent, std::string(machine_.family->advice.takes_nothing)};
    }

    Status present_state() {
        if (const std::optional<Status> status = talk_.fresh_status(5))
            return *status;
        throw silence();
    }

    /// A board may restart as its port is opened, and is deaf for two seconds. After a limit alarm, it answers
    /// nothing until it is reset.
    Status greet() {
        constexpr double to_start = 2.5;
        for (bool first = true;; first = false) {
            if (const std::optional<Status> status = talk_.fresh_status(0.1))
                return *status;
            for (const Deadline wait(first ? to_start : 0); !talk_.greeted && !talk_.status && !wait.passed();)
                talk_.listen();
            if (const std::optional<Status> status = talk_.fresh_status(1))
                return *status;
            if (!talk_.reset(1))
                connection_.wait_out(silence());
        }
    }

    /// Waits until nobody's work is under way, and clears whatever half line, mode or override was left.
    void take_over() {
        for (Status status = greet();
             !status.is("Idle") && !status.is("Alarm") && !status.is("Check") && !status.is("Sleep");
             status = greet()) {
            connection_.wait_out(
                status.is("Door")
                    ? Obstacle{{"door-open-error"},
                               "The door is or was open. Close it, and run `burin machine QUEUE stop`."}
                : status.is("Hold") ? Obstacle{{"connecting-to-device"},
                                               "The machine is paused in other work. Resume that, or run `burin "
                                               "machine QUEUE stop`."}
                                    : Obstacle{{"connecting-to-device"}, "The head is still moving."},
                connection_.wait_to_start());
            std::this_thread::sleep_for(2 * link_patience);
        }
        restarted_on_opening_ = restarted_on_opening_ || talk_.greeted;
        if (!talk_.reset(5))
            throw Blocked({{"offline-report"}, silence().what()});
    }

    void warn(const std::string& text) {
        if (!text.empty())
            connection_.supervisor().warn(text);
    }

    void get_to_know() {
        take_over();
        talk_.notes.clear();
        // After an error, grblHAL takes nothing but a $ command, so the one that must work comes last.
        for (const char* question : {"$I\n", "$#\n"})
            run_alone(question);
        stream("$$\n");
        firmware_.emplace(talk_.notes);
    }

    Homing homing() { return Homing::from_memo(connection_.record().memo()); }

    template <typename Change>
    void note_homing(Change change) {
        Homing known = homing();
        change(known);
        if (firmware_->homes())
            connection_.record().remember(known.memo());
    }

    Point head_in(const Status& status) const {
        return status.machine.value_or(status.work.value_or(Point()) + status.offset.value_or(firmware_->offset()));
    }

    void home() {
        winding_down_after([&] { stream(home_command); });
        note_homing([&, head = head_in(present_state())](Homing& known) {
            known = {Homing::Fix::AtZero, head, firmware_->homing_settings()};
            known.sent_to(head);
        });
    }

    /// Takes away the offset that another program may have left. Returns where the head is.
    Point clear_to_move() {
        const Status status = present_state();
        check_unlocked(status);
        note_homing([&](Homing& known) { known.found_at(head_in(status)); });
        if (firmware_->may_have_g92())
            stream("G92.1\n");
        return head_in(status);
    }

    /// grblHAL can be set to keep them through a reset. The first reports after one show them.
    void clear_overrides() {
        constexpr int most_reports = 3;
        for (int count = 0; count < most_reports && !talk_.overridden; ++count)
            present_state();
        if (talk_.overridden.value_or(false))
            talk_.write(no_overrides);
    }

    /// In the machine's own coordinates.
    Box reach_of(const Footprint& footprint, Point head) const {
        if (footprint.reach.empty())
            return {};
        Point zero = firmware_->offset();
        if (footprint.stands_at)
            zero.y = head.y - *footprint.stands_at;
        return Box::around(zero + commanded(footprint.reach.min, machine_),
                           zero + commanded(footprint.reach.max, machine_));
    }

    void warn_of_lost_place(const Travel& travel) {
        if (firmware_->homes() && (!homing().is_sure() || !travel.known()))
            warn("The machine may not have been homed, so Burin cannot be sure that its head stays within its "
                 "travel. `burin machine QUEUE home` settles that.");
    }

    /// For a control command.
    void prepare_for(std::string_view bytes) {
        if (bytes.starts_with("G21")) {
            wait_until_ready(bytes, footprint_of(bytes, machine_));
        } else if (const std::optional<Jog> jog = parse_jog(bytes)) {
            get_to_know();
            const Point head = clear_to_move();
            const Travel travel(*firmware_, machine_, head, homing());
            const Point to = jog->to + (jog->relative ? head : firmware_->offset());
            travel.check_jog(to);
            note_homing([&](Homing& known) { known.sent_to(to); });
            warn_of_lost_place(travel);
        } else if (bytes == origin_command) {
            get_to_know();
            clear_to_move();
            note_homing([](Homing& known) { known.origin_set(); });
        } else if (bytes == unlock_command) {
            get_to_know();
            if (const Status status = present_state(); status.is("Alarm"))
                note_homing([&](Homing& known) { known.unlocked_at(head_in(status)); });
        } else {
            take_over();
        }
    }

    void check_unlocked(const Status& status) const {
        if (status.is("Alarm"))
            throw Blocked(
                {{"org.burin.stopped-error"},
                 fmt::format(
                     "The machine is locked, as it is after power-on or an alarm. Run `burin machine QUEUE {}`.{}",
                     machine_.wrap ? "unlock" : "home`, or `unlock",
                     restarted_on_opening_ && !machine_.wrap
                         ? " It restarted as its port was opened. If it does so each time, set HomeWhenLocked=True."
                         : "")});
    }

    /// For a command that moves the head outside a job.
    template <typename Work>
    void winding_down_after(Work work) {
        try {
            work();
        } catch (const Error& error) {
            throw Error("machine"_code, "{} {}", error.what(), wind_down({}));
        }
    }

    /// Returns whether the machine still knows where it is. A hold keeps that, but takes time with the beam on.
    bool halt() {
        constexpr double to_slow_down = 1;
        constexpr double to_answer = 10;
        talk_.wind_down();
        if (!faulted_) {
            talk_.write(feed_hold);
            for (const Deadline deadline(to_slow_down); !deadline.passed();)
                if (const auto status = talk_.fresh_status(0.1); status && !status->is("Run") &&
                                                                 !status->is("Jog") && status->state != "Hold:1" &&
                                                                 status->state != "Door:2")
                    break;
        }
        if (!talk_.reset(to_answer))
            throw silence();
        return !present_state().is("Alarm") && !restarted_;
    }

    /// For an error, an alarm or a restart.
    [[noreturn]] void fail(const std::string& text) {
        faulted_ = true;
        // At once, because the lines behind the fault are in the firmware already.
        connection_.link().write(soft_reset);
        throw Error("machine"_code, "{}", text);
    }

    void check_for_faults() {
        if (!talk_.alarm.empty())
            fail(fmt::format("The machine halted, because {}.", explain_reply(talk_.alarm)));
        if (talk_.greeted) {
            restarted_ = true;
            fail("The machine was reset during the work.");
        }
    }

    /// Whatever it answers.
    void run_alone(std::string_view line) {
        talk_.write(line);
        for (const Deadline deadline(5); talk_.answers.empty() && !deadline.passed();)
            talk_.listen();
        talk_.answers.clear();
    }

    /// Answers have no deadline, since a slow move or a hold delays them. The reports tell waiting from trouble.
    void watch(const std::string& oldest, Deadline& stall) {
        constexpr double quiet = 3;
        constexpr int most_idle_reports = 6;
        if (talk_.reports != std::exchange(reports_seen_, talk_.reports)) {
            if (const std::string report = talk_.status->text(); std::exchange(last_report_, report) != report)
                stall.restart();
            idle_reports_ =
                talk_.status->is("Idle") && (!contains(oldest, "G4") || oldest == "G4P0\n") ? idle_reports_ + 1 : 0;
            if (idle_reports_ > most_idle_reports)
                fail("A line was lost on the way to the machine. Check the cable.");
        }
        if (talk_.heard.elapsed() > quiet && oldest != home_command)
            connection_.wait_out({{"connecting-to-device"}, silence().what()}, stall);
        else if (talk_.status && talk_.status->is("Door"))
            connection_.wait_out({{"door-open-error"}, "The door is or was open. Close it, and resume."}, stall);
        else if (talk_.status && talk_.status->is("Hold"))
            connection_.wait_out(pause_obstacle(), stall);
        else if (stall.passed())
            connection_.wait_out({{}, "The head has stopped moving."}, stall);
        else
            connection_.show({});
    }

    /// Returns when all the lines have been run.
    void stream(std::string_view text) {
        std::deque<std::string> unanswered;
        size_t in_flight = 0;
        size_t at = 0;
        Deadline stall(machine_.stall_seconds);
        while (at < text.size() || !unanswered.empty()) {
            std::string out = joined(connection_.orders(), "");
            while (at < text.size()) {
                const std::string_view line =
                    text.substr(at, std::min(text.find('\n', at), text.size() - 1) + 1 - at);
                std::string own = in_job_ ? firmware_->scaled(line, machine_) : std::string(line);
                if (in_flight + own.size() > window)
                    break;
                at += line.size();
                in_flight += own.size();
                out += unanswered.emplace_back(std::move(own));
            }
            if (in_job_)
                connection_.supervisor().progress(sent = at, text.size());
            talk_.write(out);
            talk_.poll(0.5);
            talk_.listen();
            check_for_faults();
            for (; !talk_.answers.empty(); talk_.answers.pop_front(), unanswered.pop_front()) {
                if (unanswered.empty())
                    fail("The machine answered a line that was not sent. Check the cable.");
                if (talk_.answers.front() != "ok")
                    fail(fmt::format("The machine refused the line {}, because {}.",
                                     in_quotes(trimmed(unanswered.front())), explain_reply(talk_.answers.front())));
                in_flight -= unanswered.front().size();
                idle_reports_ = 0;
                stall.restart();
            }
            if (!unanswered.empty())
                watch(unanswered.front(), stall);
        }
        wait_for_rest(stall);
    }

    /// An "ok" only means that a line is queued, and a reset says it of the line that it aborts.
    void wait_for_rest(Deadline& stall) {
        for (;; std::this_thread::sleep_for(link_patience)) {
            talk_.write(joined(connection_.orders(), ""));
            const std::optional<Status> status = talk_.fresh_status(1);
            check_for_faults();
            if (status && (status->is("Idle") || status->is("Alarm")))
                return;
            watch({}, stall);
        }
    }

    Connection& connection_;
    const MachineSettings& machine_;
    Dialogue talk_;
    std::optional<Firmware> firmware_;

    bool in_job_ = false;
    bool faulted_ = false;
    bool restarted_ = false;
    bool restarted_on_opening_ = false;
    size_t reports_seen_ = 0;
    std::string last_report_;
    int idle_reports_ = 0;
};

} // namespace

extern const Carrier carrier{sender_of_kind<CountingSender>};

} // namespace burin::grbl
