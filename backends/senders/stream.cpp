#include "backends/senders/stream.h"

#include "filters/audit/decoders/decoder.h"
#include "filters/encoding/control.h"

namespace burin {
namespace {

/// How long a cancelled job waits for the machine to take its last few bytes.
constexpr double grace_seconds = 5;

/// Repeats `attempt`, which says whether it got anywhere, until it does. A short pause is not worth a message.
template <typename Attempt>
void persist(Connection& connection, const Deadline& deadline, Attempt attempt) {
    const Deadline quiet(2);
    for (connection.check(); !attempt();)
        if (quiet.passed() || deadline.passed())
            connection.wait_out(
                {{"connecting-to-device"}, std::string(connection.machine().family->advice.takes_nothing)},
                deadline);
        else
            connection.check();
    connection.show({});
}

struct StartWatcher : Observer {
    void instruction(const Instruction& instruction) override {
        starts = starts || instruction.kind == Instruction::Kind::Start;
    }

    bool starts = false;
};

} // namespace

void StreamSender::wait_until_ready(std::string_view job, const Footprint& footprint) {
    ends_ = message_ends(footprint);
    ends_.push_back(job.size());
    persist(connection_, connection_.wait_to_start(), [&] { return link_.accepts(ends_.front()); });
}

void StreamSender::send(std::string_view job) {
    while (sent < job.size()) {
        persist(connection_, sent == 0 ? connection_.wait_to_start() : Deadline(machine_.stall_seconds), [&] {
            const size_t before = sent;
            return (sent += link_.write(job.substr(sent, *std::ranges::upper_bound(ends_, sent) - sent))) > before;
        });
        connection_.supervisor().progress(sent, job.size());
    }
    persist(connection_, Deadline(machine_.stall_seconds), [&] { return link_.drained(); });
}

std::string StreamSender::wind_down(std::string_view job) {
    // Half a command would take the next bytes for its own: a shorter number is another place.
    StartWatcher watcher;
    const std::unique_ptr<Decoder> decoder = make_decoder(machine_, watcher);
    size_t end = sent + link_.owed();
    for (decoder->feed(job.substr(0, end)); decoder->decoded() < end; ++end)
        decoder->feed(job.substr(end, 1));
    // A cancel must not be what starts a laser, and stops one that has just been started.
    if (watcher.starts)
        return take_back_start(job);
    const bool clean = finish(job, end, end < job.size() ? decoder->tool_off() : "");
    const Family& family = *machine_.family;
    may_run_on = !clean && !family.stores_files;
    left_fragment = family.stores_files && (!clean || decoder->in_file());
    return std::string(!clean || left_fragment ? family.advice.after_rough_break : family.advice.after_break);
}

std::string StreamSender::take_back_start(std::string_view /*job*/) {
    left_fragment = may_run_on = true;
    return "The machine may have been started. Stop it at its panel.";
}

bool StreamSender::finish(std::string_view job, size_t end, std::string_view tail) {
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

void StreamSender::command(std::string_view bytes) {
    const Deadline deadline(machine_.stall_seconds);
    try {
        persist(connection_, deadline, [&] { return link_.accepts(bytes.size()); });
        persist(connection_, deadline, [&] {
            bytes.remove_prefix(bytes.empty() ? 0 : link_.write(bytes));
            return bytes.empty() && link_.drained();
        });
    } catch (const Error&) {
        // A command that went out later, by itself, would surprise whoever is at the machine.
        link_.discard();
        throw;
    }
}

std::string StreamSender::ask(std::string_view bytes, std::string_view ends) {
    constexpr size_t longest_reply = 16384;
    command(bytes);
    std::string reply;
    for (const Deadline deadline(machine_.stall_seconds); !deadline.passed() && reply.size() < longest_reply;
         connection_.check()) {
        reply += link_.read();
        std::erase_if(reply, [](char c) { return c == '\x11' || c == '\x13'; });
        // The reply before may have ended in both CR and LF.
        reply.erase(0, reply.find_first_not_of("\r\n"));
        if (const size_t end = reply.find_first_of(ends); end != std::string::npos)
            return reply.substr(0, end);
    }
    if (!reply.empty())
        fail_reply(reply);
    throw Error(
        "machine"_code,
        "The machine did not answer. Check that it is on and online, and that its cable has all its wires.");
}

} // namespace burin
