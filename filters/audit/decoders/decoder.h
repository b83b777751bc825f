#pragma once

#include "common/job/toolpath.h"
#include "filters/audit/observer.h"

namespace burin {

/// Reads a machine's language strictly: whatever its reference does not define is an error. Decoders share no code
/// with the encoders, so that they can disagree with them.
class Decoder {
public:
    Decoder(const MachineSettings& machine, Observer& observer) : machine_(machine), observer_(observer) {}
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    virtual ~Decoder() = default;

    /// Says which pens the bytes belong to. The sections must outlive the decoder.
    void follow(std::span<const Section> sections) { sections_ = sections; }
    /// Takes the bytes in pieces of any size.
    void feed(std::string_view bytes);
    /// Refuses a job that ends inside a command or a file, or with the tool on.
    void finish();

    /// That of the latest mark; null if it follows none.
    const Section* section() const { return sections_.empty() ? nullptr : sections_.data(); }
    /// The bytes taken so far that form whole commands.
    size_t decoded() const { return decoded_; }
    /// The bytes that switch the tool off after the last whole command; empty if nothing has to be sent.
    virtual std::string_view tool_off() const { return {}; }
    virtual bool tool_is_down() const { return false; }
    /// Whether a stored file has been begun and not ended.
    bool in_file() const { return in_file_; }

protected:
    /// Decodes the command that `bytes` begin with. Returns its length, or 0 if it is not all there yet.
    virtual size_t step(std::string_view bytes) = 0;
    /// Deals with the end of the bytes, if they end between commands.
    virtual void end() = 0;

    [[noreturn]] void fail(std::string_view what) const;
    [[noreturn]] void fail_unknown(std::string_view command) const;
    /// Where the first of `ends` is; npos if it has not arrived yet.
    size_t find_end(std::string_view bytes, std::string_view ends) const;
    /// Reads numbers that are separated by commas. The result lasts until the next call.
    std::span<const double> numbers(std::string_view text, bool whole = true, bool empty_is_zero = false);
    /// The one whole number of a command, which must be in a range.
    double single(std::string_view name, std::string_view text, double least, double most);

    /// Where on the bed these steps across and down lead.
    Point on_bed(double across, double down) const;
    void open_file(std::string_view name);
    void close_file();
    void move_to(Point to, bool marks, Tool tool);
    Tool labelled(Tool tool);
    void announce(Instruction::Kind kind, std::string_view name, std::span<const double> values = {}) {
        observer_.instruction({kind, name, values});
    }

    const MachineSettings& machine() const { return machine_; }
    Observer& observer() { return observer_; }
    Point head() const { return head_; }
    void place_head(Point at) { head_ = at; }

private:
    const MachineSettings& machine_;
    Observer& observer_;
    std::span<const Section> sections_;

    std::string pending_;
    std::vector<double> numbers_;
    size_t decoded_ = 0;
    bool in_file_ = false;
    Point head_;
};

/// Whether a file begins as a job in one of the languages does, and as no drawing does.
bool looks_like_machine_bytes(std::string_view bytes);

/// `machine` and `observer` must outlive the decoder.
std::unique_ptr<Decoder> make_decoder(const MachineSettings& machine, Observer& observer);

} // namespace burin
