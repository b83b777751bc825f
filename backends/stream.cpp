#include "backends/sender.h"

#include "filters/g3v8/g3v8.h"
#include "simulator/decoders/decoder.h"

namespace burin {
namespace {

/// How long a cancelled job waits for the machine to take its last few bytes.
constexpr double grace_seconds = 5;

Obstacle taking_nothing(Family family) {
    return {{"connecting-to-device"},
            family == Family::Ioline
                ? "The cutter is taking no data. Press Start Point, so that its light is green."
                : "The machine is taking no data. Check that it is on, online and not paused."};
}

/// Repeats `attempt`, which says whether it got anywhere, until it does. A short pause is not worth a message.
template <typename Attempt>
void persist(Connection& connection, const Deadline& deadline, Attempt attempt) {
    const Deadline quiet(2);
    for (connection.check(); !attempt();)
        if (quiet.passed() || deadline.passed())
            connection.endure(taking_nothing(connection.machine().family), deadline);
        else
            connection.check();
    connection.show({});
}

/// Where each of a G3Version8's messages ends, because no chunk may span two.
class MessageEnds : public Observer {
public:
    MessageEnds(std::string_view job, const MachineSettings& machine) : decoder_(make_decoder(machine, *this)) {
        if (machine.family == Family::G3v8)
            decoder_->feed(job);
        ends_.push_back(job.size());
    }

    size_t after(size_t offset) const { return *std::ranges::upper_bound(ends_, offset); }

private:
    void end_file() override { ends_.push_back(decoder_->decoded() + std::string_view("ZED;").size()); }

    std::unique_ptr<Decoder> decoder_;
    std::vector<size_t> ends_;
};

struct StartWatcher : Observer {
    void instruction(const Instruction& instruction) override {
        starts = starts || instruction.kind == Instruction::Kind::Start;
    }

    bool starts = false;
};

class StreamSender : public Sender {
public:
    explicit StreamSender(Connection& connection)
        : connection_(connection), link_(connection.link()), machine_(connection.machine()) {}

    void wait_until_ready(std::string_view job) override {
        ends_.emplace(job, machine_);
        persist(connection_, connection_.wait_to_start(), [&] { return link_.accepts(ends_->after(0)); });
    }

    void send(std::string_view job) override {
        while (sent < job.size()) {
            persist(connection_, Deadline(machine_.stall_seconds), [&] {
                const size_t before = sent;
                return (sent += link_.write(job.substr(sent, ends_->after(sent) - sent))) > before;
            });
            connection_.supervisor().progress(sent, job.size());
        }
        persist(connection_, Deadline(machine_.stall_seconds), [&] { return link_.drained(); });
    }

    std::string wind_down(std::string_view job) override {
        // Half a command would take the next bytes for its own: a shorter number is another place.
        StartWatcher watcher;
        const std::unique_ptr<Decoder> decoder = make_decoder(machine_, watcher);
        size_t end = sent + link_.owed();
        for (decoder->feed(job.substr(0, end)); decoder->decoded() < end; ++end)
            decoder->feed(job.substr(end, 1));
        // A cancel must not be what starts a laser, and stops one that has just been started.
        if (watcher.starts) {
            left_fragment = sent < job.size() || !finish(job, sent, g3v8::realtime("ZQ;"));
            return left_fragment
                       ? "The file is stored, but the order to start it is not whole. Switch the laser off and on."
                       : "The laser had been started, and has been told to stop.";
        }
        const bool clean = finish(job, end, end < job.size() ? decoder->tool_off() : "");
        if (is_knife(machine_.family))
            return clean ? "The cutter will finish what it has buffered and raise the knife. Set a new origin "
                           "before cutting again."
                         : "The knife may still be down. Reset the cutter at its panel, and set a new origin "
                           "before cutting again.";
        left_fragment = !clean || decoder->in_file();
        if (!left_fragment)
            return "The laser holds the files that had arrived whole.";
        return machine_.family == Family::Uls
                   ? "The laser may hold part of a file, which could merge with the next. Clear its buffer at the "
                     "panel."
                   : "The laser may hold part of a file. Do not start it: switch the laser off and on.";
    }

private:
    /// Sends the job up to `end` and then `tail`, whether or not the job is cancelled.
    bool finish(std::string_view job, size_t end, std::string_view tail) {
        const Deadline grace(grace_seconds);
        try {
            while (!grace.passed()) {
                if (sent < end)
                    sent += link_.write(job.substr(sent, end - sent));
                else if (!tail.empty())
                    tail.remove_prefix(link_.write(tail));
                else if (link_.drained())
                    return true;
            }
            link_.discard();
        } catch (const Error&) {
            return false;
        }
        return false;
    }

    Connection& connection_;
    Link& link_;
    const MachineSettings& machine_;
    std::optional<MessageEnds> ends_;
};

} // namespace

std::unique_ptr<Sender> make_stream_sender(Connection& connection) {
    return std::make_unique<StreamSender>(connection);
}

void send_message(Connection& connection, std::string_view message) {
    Link& link = connection.link();
    const Deadline deadline(connection.machine().stall_seconds);
    try {
        persist(connection, deadline, [&] { return link.accepts(message.size()); });
        persist(connection, deadline, [&] {
            message.remove_prefix(message.empty() ? 0 : link.write(message));
            return message.empty() && link.drained();
        });
    } catch (const Error&) {
        // A command that went out later, by itself, would surprise whoever is at the machine.
        link.discard();
        throw;
    }
}

} // namespace burin
