#include "tests/support/workshop.h"

#include <csignal>
#include <list>
#include <map>

// Random sequences of ordinary actions, on two queues and a class. BURIN_SEQUENCES sets how many, and BURIN_SEED
// the first. The judge knows only what was typed and what reached the machines.
namespace burin::test {
namespace {

constexpr int never = 1'000'000;

struct Piece {
    std::string mark;  ///< Near its start, and in no other job.
    std::string bytes; ///< As the machine takes them.
    std::string queue; ///< Empty if it was sent without CUPS.
    int id = 0;
    std::optional<Background> sender;
    // In steps of the sequence.
    int seen = never;
    std::vector<int> releases; ///< For `send`, its --checked.
    int cancelled = -1;
    int reprinted = -1;
    bool excused = false; ///< A pty loses what it holds when it is unplugged, after its sender has gone.
};

class Sequence {
public:
    explicit Sequence(unsigned seed)
        : random_(seed), model_(std::array{expert, uls, saur}.at(seed % 3)), shared_(seed / 3 % 2 == 0) {
        holds_ = {random_.below(2) == 0, random_.below(2) == 0};
        holds_[1] = shared_ ? holds_[0] : holds_[1];
        for (size_t i = 0; i < 2; ++i) {
            machines_.emplace_back(model_).set(working);
            shop_.add_queue(queues.at(i), model_, machine(i).uri() + (i == 1 ? "?bits=8" : ""),
                            {holds_.at(i) ? "HoldJobs=True" : "HoldJobs=False"});
            shop_.command({"lpadmin", "-p", queues.at(i), "-c", queues[2]});
        }
        shop_.command({"lpadmin", "-p", queues[2], "-E"});
        shop_.restart(SIGTERM);
    }

    void run() {
        constexpr int steps = 16;
        for (; step_ < steps; ++step_) {
            act();
            std::this_thread::sleep_for(std::chrono::milliseconds(random_.below(120)));
            look();
        }
        finish();
        SCOPED_TRACE(story_ + shop_.log());
        for (Piece& piece : pieces_)
            judge(piece);
        for (SerialMachine& each : machines_)
            judge_order(each);
    }

    size_t count(bool whole) {
        return std::ranges::count_if(
            pieces_, [&](const Piece& piece) { return piece.seen != never && is_whole(piece) == whole; });
    }

private:
    static constexpr std::array queues{"a", "b", "both"};
    static constexpr Conditions working{.bytes_per_second = 250'000, .time_scale = 60};

    SerialMachine& machine(size_t queue) { return queue == 0 || shared_ ? machines_.front() : machines_.back(); }
    Outcome type(const Words& words) {
        story_ += fmt::format("{}: {}\n", step_, joined(words, " "));
        return words[0] == "burin" ? shop_.burin({words.begin() + 1, words.end()}) : shop_.command(words);
    }

    void act() {
        const size_t side = random_.below(2);
        const size_t roll = step_ < 2 ? 0 : random_.below(20);
        Piece& piece = pieces_.empty()
                           ? spare_
                           : *std::next(pieces_.begin(), static_cast<ptrdiff_t>(random_.below(pieces_.size())));
        const std::string id = std::to_string(piece.id);
        if (roll < 4) {
            add(queues.at(random_.below(3)), side);
        } else if (roll < 9) {
            release_one();
        } else if (roll < 10) {
            type({"lp", "-i", id, "-H", "hold"});
        } else if (roll < 12 && type({"cancel", id}).status == 0) {
            piece.cancelled = step_;
            catch_up();
        } else if (roll < 13) {
            // A job that has ended may still be on its way through the port.
            catch_up();
            look();
            if (type({"lp", "-i", id, "-H", "restart"}).status == 0 && piece.seen == never)
                piece.reprinted = step_;
        } else if (roll == 13) {
            type({"burin", "machine", queues.at(side), "stop"});
            stops_.emplace_back(&machine(side), step_);
            catch_up();
        } else if (roll == 14) {
            add("", side);
        } else if (roll == 15) {
            type({"burin", "queue", "set", queues.at(side), "-o", fmt::format("StallTimeout={}", 100 + step_)});
        } else if (roll == 16 || roll == 17) {
            story_ += fmt::format("{}: {} cupsd\n", step_, roll == 16 ? "restart" : "kill");
            crashed_ = crashed_ || roll == 17;
            shop_.restart(roll == 16 ? SIGTERM : SIGKILL);
        } else if (roll >= 18) {
            story_ += fmt::format("{}: unplug {}\n", step_, queues.at(side));
            machine(side).unplug();
            look();
            for (Piece& each : pieces_)
                each.excused =
                    each.excused || (model_ != saur && !is_whole(each) &&
                                     (each.seen != never || shop_.state(each.id) >= Workshop::State::Printing));
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
            machine(side).plug_in();
        }
    }

    void add(const std::string& queue, size_t side) {
        Piece& piece = pieces_.emplace_back();
        const size_t number = 100 + pieces_.size();
        const std::string option = fmt::format("{}={}",
                                               model_ == expert ? "RedForce"
                                               : model_ == uls  ? "IdByte"
                                                                : "TravelSpeed",
                                               number);
        piece.mark = model_ == expert ? fmt::format("FS{};", number)
                     : model_ == uls  ? fmt::format("\x1Bx{:c}", static_cast<char>(number))
                                      : fmt::format("G0F{}\n", number * 60);
        const std::string drawing = pdf(hairlines(sheet_of_parts(model_ == saur ? 1 : 90, 1)), {600, 300});
        piece.bytes = bytes_for(model_, drawing, option + " " + unordered);
        std::erase_if(piece.bytes, [&](char c) { return model_ == saur && c == ' '; });
        piece.queue = queue;
        if (queue.empty()) {
            Words words{BURIN_RELEASE_BIN "/burin",
                        "send",
                        "-m",
                        model_,
                        "--device",
                        machine(side).uri(),
                        "-t",
                        "TEST",
                        "-o",
                        option,
                        "-o",
                        unordered,
                        shop_.folder.put(option, drawing)};
            if (random_.below(2) == 0) {
                words.emplace_back("--checked");
                piece.releases.push_back(step_);
            }
            piece.sender.emplace(words);
            // Its --checked is as of when it has started, which must be within this step.
            EXPECT_TRUE(
                eventually([&] { return !piece.sender->output().empty() || contains(taken(), piece.mark); }));
        } else {
            piece.id = shop_.print(queue, drawing, {"-o", option, "-o", unordered});
            // After a crash, cupsd gives a lost job's number to the next.
            for (Piece& lost : pieces_)
                lost.id = &lost != &piece && lost.id == piece.id ? 0 : lost.id;
        }
        story_ += fmt::format("{}: {} as job {} on {}{}\n", step_, option, piece.id,
                              queue.empty() ? queues.at(side) : queue, piece.releases.empty() ? "" : ", checked");
    }

    void release_one() {
        for (Piece& piece : pieces_) {
            const Workshop::State state = shop_.state(piece.id);
            if (state < Workshop::State::Stopped && contains(shop_.job_message(piece.id), "`burin machine clear`"))
                for (const char* queue : {queues[0], queues[1]})
                    type({"burin", "machine", queue, "clear"});
            if (state == Workshop::State::Held) {
                const std::string id = std::to_string(piece.id);
                type(random_.below(2) == 0 ? Words{"lp", "-i", id, "-H", "resume"}
                                           : Words{"burin", "queue", "release", id});
                piece.releases.push_back(step_);
                return;
            }
        }
    }

    /// Lets the machines take what their ptys hold, so that no job which has begun is still unseen.
    void catch_up() {
        for (SerialMachine& each : machines_)
            each.set({.buffer = 65536, .time_scale = 60});
        std::this_thread::sleep_for(std::chrono::milliseconds(60));
        for (SerialMachine& each : machines_)
            each.set({.buffer = 65536, .bytes_per_second = working.bytes_per_second, .time_scale = 60});
    }

    std::string taken() { return machines_.front().activity().executed + machines_.back().activity().executed; }
    bool is_whole(const Piece& piece) { return contains(taken(), piece.bytes); }

    void look() {
        const std::string all = taken();
        for (Piece& piece : pieces_)
            piece.seen = contains(all, piece.mark) ? std::min(piece.seen, step_) : never;
    }

    void finish() {
        const auto over = [&](const Piece& piece) {
            const Workshop::State state = shop_.state(piece.id);
            return state == Workshop::State::Unknown || state > Workshop::State::Stopped;
        };
        EXPECT_TRUE(eventually([&] {
            ++step_;
            release_one();
            look();
            return std::ranges::all_of(pieces_, over);
        })) << story_
            << shop_.log();
        for (Piece& piece : pieces_)
            if (piece.sender)
                piece.id = -piece.sender->wait();
        for (SerialMachine& each : machines_)
            each.settled();
        look();
    }

    bool released_between(const Piece& piece, int after) const {

        return std::ranges::any_of(piece.releases, [&](int step) { return step >= after && step <= piece.seen; });
    }

    void judge(Piece& piece) {
        SCOPED_TRACE(printable(piece.mark));
        EXPECT_LE(count_of(taken(), piece.mark), 1U) << "sent twice";
        const bool whole = is_whole(piece);
        if (piece.sender) {
            EXPECT_TRUE(piece.id != 0 || whole || piece.excused) << piece.sender->output();
            EXPECT_TRUE(piece.seen == never || !contains(piece.sender->output(), "Nothing was sent"));
            return;
        }
        const bool on_second = contains(machines_.back().activity().executed, piece.mark);
        if (piece.seen != never && holds_.at(on_second ? 1 : 0))
            EXPECT_TRUE(released_between(piece, piece.reprinted)) << "ran without a release";
        const Workshop::State state = shop_.state(piece.id);
        if (state == Workshop::State::Unknown) {
            EXPECT_TRUE(crashed_) << "the job is lost";
            return;
        }
        const std::string message = shop_.job_message(piece.id);
        SCOPED_TRACE(message);
        const bool says_done = message.starts_with("Finished") || message.starts_with("Stored") ||
                               message.starts_with("Sent to") || contains(message, "arrived whole");
        EXPECT_TRUE(!says_done || whole || piece.excused);
        EXPECT_TRUE(state != Workshop::State::Completed || says_done);
        EXPECT_TRUE(piece.seen == never || !contains(message, "Nothing was sent"));
        EXPECT_TRUE(says_done || piece.cancelled >= 0 || contains(message, "had been sent"));
    }

    void judge_order(SerialMachine& on) {
        const std::string executed = on.activity().executed;
        std::map<size_t, const Piece*> in_order;
        for (const Piece& piece : pieces_)
            if (contains(executed, piece.mark))
                in_order[executed.find(piece.mark)] = &piece;
        const Piece* before = nullptr;
        for (const auto& [at, piece] : in_order) {
            SCOPED_TRACE(printable(piece->mark));
            if (before != nullptr && !is_whole(*before) && !before->excused)
                EXPECT_TRUE(released_between(*piece, before->seen)) << "followed a break unchecked";
            for (const auto& [stopped, step] : stops_)
                if (stopped == &on && piece->seen > step && (before == nullptr || before->seen <= step))
                    EXPECT_TRUE(released_between(*piece, step)) << "followed a stop unchecked";
            before = piece;
        }
    }

    Random random_;
    std::string model_;
    bool shared_;
    std::array<bool, 2> holds_{};
    std::list<SerialMachine> machines_;
    Workshop shop_;
    std::list<Piece> pieces_;
    Piece spare_;
    std::vector<std::pair<const SerialMachine*, int>> stops_;
    std::string story_;
    int step_ = 0;
    bool crashed_ = false;
};

} // namespace

TEST(Sequences, OfOrdinaryActionsKeepEveryPromise) {
    const int64_t first = parse_integer(environment("BURIN_SEED")).value_or(1);
    const int64_t count = parse_integer(environment("BURIN_SEQUENCES")).value_or(12);
    size_t whole = 0;
    size_t broken = 0;
    for (int64_t seed = first; seed < first + count; ++seed) {
        SCOPED_TRACE(fmt::format("seed {}", seed));
        Sequence sequence(static_cast<unsigned>(seed));
        sequence.run();
        whole += sequence.count(true);
        broken += sequence.count(false);
    }
    EXPECT_GE(whole + 3, static_cast<size_t>(count));
    fmt::print("{} sequences: {} jobs arrived whole, and {} broke off\n", count, whole, broken);
}

} // namespace burin::test
