#pragma once

#include "filters/audit/decoders/decoder.h"
#include "simulator/machines/machine.h"

#include <map>

namespace burin {

/// A machine that takes a stream into a buffer, and stores it as files or works it off as it reads.
class BufferedMachine : public VirtualMachine, protected Observer {
public:
    explicit BufferedMachine(MachineSettings machine)
        : machine_(std::move(machine)), decoder_(make_decoder(machine_, *this)) {}

    size_t room() const override { return conditions.buffer - std::min(conditions.buffer, buffer_.size()); }
    void receive(std::string_view bytes) override;
    void advance(double seconds) override;

protected:
    virtual void buffer_changed(size_t /*used*/) {}
    virtual void obey(std::string_view /*name*/, std::span<const double> /*values*/) {}
    /// Otherwise the file runs as it arrives.
    virtual bool stores(std::string_view /*file*/) const { return machine_.family->stores_files; }
    /// Drops what it has not done yet, and the job that it is in.
    void forget();
    bool in_file() const { return decoder_->in_file(); }
    void run_file(const std::string& name) { activity.marked_mm += file_lengths_[name]; }

private:
    void begin_file(std::string_view name) override;
    void name_file(std::string_view name) override { name_ = name; }
    void end_file() override;
    void move(Point from, Point to, bool marks, const Tool& tool) override;
    void instruction(const Instruction& instruction) override;

    MachineSettings machine_;
    std::unique_ptr<Decoder> decoder_;
    std::string buffer_;
    double credit_ = 0;
    std::string name_;
    double stored_mm_ = 0;
    std::map<std::string, double> file_lengths_;
};

} // namespace burin
