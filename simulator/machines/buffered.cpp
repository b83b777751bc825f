#include "simulator/machines/buffered.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

namespace burin {

void BufferedMachine::receive(std::string_view bytes) {
    activity.wire += bytes;
    if (bytes.size() > room())
        activity.faults.push_back(fmt::format("{} bytes were lost to a full buffer", bytes.size() - room()));
    buffer_ += bytes.substr(0, room());
    advance(0);
}

void BufferedMachine::advance(double seconds) {
    credit_ = conditions.paused ? 0 : std::min(credit_ + seconds * conditions.bytes_per_second, 1e9);
    const std::string bytes = buffer_.substr(0, static_cast<size_t>(credit_));
    buffer_.erase(0, bytes.size());
    // A machine that stood idle does not make up for it later, unless it is meant to be instant.
    credit_ = std::min(credit_ - static_cast<double>(bytes.size()), conditions.bytes_per_second / 1000 + 1);
    activity.executed += bytes;
    try {
        decoder_->feed(bytes);
    } catch (const Error& error) {
        activity.faults.emplace_back(error.what());
        decoder_ = make_decoder(machine_, *this);
    }
    activity.busy = !buffer_.empty();
    activity.tool_on = machine_.family->knife && decoder_->tool_is_down();
    buffer_changed(buffer_.size());
}

void BufferedMachine::forget() {
    buffer_.clear();
    decoder_ = make_decoder(machine_, *this);
}

void BufferedMachine::begin_file(std::string_view name) {
    name_ = name;
    stored_mm_ = 0;
}

void BufferedMachine::end_file() {
    if (stores(name_)) {
        activity.files.push_back(name_);
        file_lengths_[name_] = stored_mm_;
    }
}

void BufferedMachine::move(Point from, Point to, bool marks, const Tool& /*tool*/) {
    (stores(name_) ? stored_mm_ : activity.marked_mm) += marks ? distance(from, to) : 0;
    if (!stores(name_))
        activity.head = to;
}

void BufferedMachine::instruction(const Instruction& instruction) {
    std::vector<std::string> values;
    for (const double value : instruction.values)
        values.push_back(decimal(value, 5));
    if (instruction.kind != Instruction::Kind::Mode)
        activity.events.push_back(std::string(instruction.name) + joined(values, ","));

    obey(instruction.name, instruction.values);
}

} // namespace burin
