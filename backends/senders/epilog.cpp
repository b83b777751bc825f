#include "backends/senders/carrier.h"
#include "common/messages/text.h"

#include <unistd.h>

#include <thread>

namespace burin::epilog {
namespace {

/// LPD (RFC 1179), with one job to a connection. Unlike CUPS's own backend, it never sends anything again.
class LpdSender : public Sender {
public:
    explicit LpdSender(Connection& connection) : connection_(connection), link_(connection.link()) {}

    /// The laser is asked to take the first job, up to the moment when its data would follow.
    void wait_until_ready(std::string_view job, const Footprint& footprint) override {
        entries_ = footprint.files;
        for (;; std::this_thread::sleep_for(10 * link_patience)) {
            try {
                offer(entries_.at(0).name, end_of(0, job), connection_.wait_to_start());
                connection_.show({});
                return;
            } catch (const Unavailable& problem) {
                link_.discard();
                connection_.wait_out(problem);
            } catch (const LinkLost& lost) {
                link_.discard();
                connection_.wait_out(Unavailable(Unavailable::Why::Busy, lost.what()));
            }
        }
    }

    void send(std::string_view job) override {
        for (size_t index = 0; index < entries_.size(); ++index) {
            const size_t end = end_of(index, job);
            if (index > 0)
                offer(entries_[index].name, end - sent, stall());
            in_job_ = true;
            while (sent < end) {
                sent += write_some(job.substr(sent, end - sent), stall());
                connection_.supervisor().progress(sent, job.size());
            }
            close(entries_[index].name);
        }
    }

    std::string wind_down(std::string_view /*job*/) override {
        sent -= std::min(sent, link_.discard());
        left_fragment = in_job_;
        const Advice& advice = connection_.machine().family->advice;
        return std::string(left_fragment ? advice.after_rough_break : advice.after_break);
    }

    void command(std::string_view bytes) override {
        wait_until_ready(bytes, footprint_of(bytes, connection_.machine()));
        send(bytes);
    }

    std::string ask(std::string_view /*bytes*/, std::string_view /*ends*/) override {
        throw Error("machine"_code, "An Epilog laser answers no questions.");
    }

private:
    Deadline stall() const { return Deadline(connection_.machine().stall_seconds); }
    size_t end_of(size_t index, std::string_view job) const {
        return index + 1 < entries_.size() ? entries_[index + 1].opened_at : job.size();
    }

    void wait(const Deadline& deadline, const Deadline& quiet) {
        if (quiet.passed() || deadline.passed())
            connection_.wait_out(
                {{"connecting-to-device"}, std::string(connection_.machine().family->advice.takes_nothing)},
                deadline);
        connection_.check();
    }

    size_t write_some(std::string_view bytes, const Deadline& deadline) {
        for (const Deadline quiet(2);; wait(deadline, quiet)) {
            connection_.check();
            if (const size_t taken = link_.write(bytes); taken > 0) {
                connection_.show({});
                return taken;
            }
        }
    }

    void request(std::string_view bytes, const Deadline& deadline) {
        while (!bytes.empty())
            bytes.remove_prefix(write_some(bytes, deadline));
        std::string answer;
        for (const Deadline quiet(2); (answer = link_.read()).empty();)
            wait(deadline, quiet);
        if (answer[0] != 0)
            throw Unavailable(Unavailable::Why::Busy,
                              "The laser does not take the job. Its memory may be full: delete jobs at its panel.");
    }

    void offer(const std::string& name, size_t size, const Deadline& deadline) {
        const std::string file = fmt::format("A{:03}burin", (getpid() + offered_++) % 1000);
        const std::string control = fmt::format("Hburin\nPburin\nJ{0}\nldf{1}\nUdf{1}\nN{0}\n", name, file);
        request("\x02\n", deadline);
        request(fmt::format("\x02{} cf{}\n", control.size(), file), deadline);
        request(control + '\0', deadline);
        request(fmt::format("\x03{} df{}\n", size, file), deadline);
    }

    /// The last answer may be wrong, or missing, for a job that has arrived.
    void close(const std::string& name) {
        constexpr double to_answer = 10;
        write_some({"\0", 1}, stall());
        std::string answer;
        try {
            const Deadline deadline = stall();
            const Deadline quiet(2);
            for (Deadline patience(to_answer); (answer = link_.read()).empty() && !patience.passed();
                 connection_.check())
                if (!link_.drained()) {
                    patience.restart();
                    wait(deadline, quiet);
                }
        } catch (const LinkLost&) {
            if (!link_.drained())
                throw;
        }
        if (answer.empty() || answer[0] != 0)
            connection_.supervisor().warn(fmt::format("The laser took all of {}, but did not confirm it. Look for "
                                                      "it at the panel before you print again.",
                                                      in_quotes(name)));
        in_job_ = false;
        link_.hang_up();
    }

    Connection& connection_;
    Link& link_;
    std::vector<Footprint::File> entries_;
    bool in_job_ = false;
    int offered_ = 0;
};

} // namespace

extern const Carrier carrier{sender_of_kind<LpdSender>};

} // namespace burin::epilog
