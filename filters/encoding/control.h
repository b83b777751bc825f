#pragma once

#include "common/job/settings.h"

#include <functional>
#include <variant>

// The commands of `burin machine`. A language says what to send and what the replies mean; whoever implements
// Console carries the bytes and talks to the user.
namespace burin {

class Console {
public:
    Console() = default;
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    virtual ~Console() = default;

    virtual void send(std::string_view bytes) = 0;
    /// The same for a pause or a resume, which the sender of a running job passes on.
    virtual void interject(std::string_view bytes) { send(bytes); }
    /// The reply, up to but without the first of the `ends`.
    virtual std::string ask(std::string_view bytes, std::string_view ends) = 0;
    /// Returns only if the user agrees to what `action` describes.
    virtual void confirm(const std::string& action) = 0;
    virtual std::string prompt(const std::string& question) = 0;
    virtual void tell(const std::string& text) = 0;
    /// What a stored file holds, in words; empty if that is not known. If it is `to_run`, refuses when the latest
    /// job has not arrived.
    virtual std::string stored_as(const std::string& /*file*/, bool /*to_run*/) { return {}; }
    /// What the family's sender has noted about the machine.
    virtual std::string memo() { return {}; }
};

/// A number that somebody typed, which must lie in a range.
double checked_number(std::string_view name, std::string_view typed, double least, double most);
int64_t checked_integer(std::string_view name, std::string_view typed, int64_t least, int64_t most);
/// Which of the `words` somebody typed.
size_t checked_word(std::string_view name, std::string_view typed, const std::vector<std::string>& words);

/// One run of a control command.
struct Call {
    const EncoderSettings& settings;
    Console& console;
    std::vector<std::string> arguments;

    bool has(size_t index) const { return index < arguments.size(); }
    double number(size_t index, std::string_view name, double least, double most) const {
        return checked_number(name, arguments.at(index), least, most);
    }
    int64_t integer(size_t index, std::string_view name, int64_t least, int64_t most) const {
        return checked_integer(name, arguments.at(index), least, most);
    }
    /// Two arguments as a place on the bed.
    Point place(size_t index) const;
    /// Two arguments as a move that is no longer than the bed.
    Point move(size_t index) const;
};

struct Field {
    std::string name;
    std::variant<bool, double, std::string> value;
};

/// What a query found; empty for other commands.
using Answer = std::vector<Field>;

struct Control {
    std::string name;
    std::string usage; ///< "X Y [SPEED]". What is in brackets may be left out together, and "..." allows more.
    std::string help;
    std::function<Answer(const Call&)> run;
    bool works = false; ///< It cuts or fires, so like a job it waits until a machine has been checked.
};

/// Checks the number of arguments against the usage first.
Answer run_control(const Control& control, const Call& call);

/// A control that sends fixed bytes, after asking if there is an `action` to agree to.
std::function<Answer(const Call&)> sends(std::string bytes, std::string action = {});

using Bytes = std::function<std::string(const MachineSettings&)>;
/// The controls pause and resume, for a machine that takes these bytes during a job.
Control pause_control(Bytes bytes);
Control resume_control(Bytes bytes);

/// The comma-separated numbers of a reply. Refuses a reply that does not hold `count` of them.
std::vector<double> numbers_in_reply(std::string_view reply, size_t count, char separator = ',');
[[noreturn]] void fail_reply(std::string_view reply);

} // namespace burin
