#pragma once

#include "backends/link.h"
#include "backends/state_folder.h"

#include <map>

namespace burin {

/// Why somebody must look at a machine before it does more work.
struct Trouble {
    std::string id; ///< A release answers only the trouble that the job was held with.
    std::string text;
    bool fragment = false; ///< The machine may hold part of a file, which any further bytes would join.
};

class Troubled : public Error {
public:
    explicit Troubled(Trouble cause) : Error("unchecked"_code, "{}", cause.text), trouble(std::move(cause)) {}

    Trouble trouble;
};

/// What is known of one physical device, whichever queue, URI or user reaches it. Only the holder of the device's
/// lock changes it. Others leave notes, which whoever reads it takes in.
class DeviceRecord {
public:
    /// `port` is null for a device that is not there, which is known only by its address.
    DeviceRecord(const Address& address, const Port* port);
    /// For one who does not hold the lock.
    static DeviceRecord peek(const Address& address);

    bool present() const { return !device_.empty(); }
    /// Whether a sender is in the middle of a job.
    bool in_use() const { return in_use_; }
    std::optional<Trouble> trouble() const;
    /// What a stored file holds, in words; empty if that is not known.
    std::string stored_as(const std::string& file) const;
    /// The latest job, if it has not arrived.
    std::optional<std::string> missed_job() const;
    /// What a family's sender keeps about the machine.
    const std::string& memo() const { return memo_; }
    /// Whether the last sender died with the port open.
    bool left_open() const { return open_; }

    // Notes, which need no lock.

    void note_stop(const std::string& text) const;
    /// For one who knows that the machine has had a record.
    void note_if_lost() const;
    void note_job(const std::string& job) const;

    // Changes, which do.

    /// The first byte is about to leave. `if_lost` is what the next sender is told, should this one never end.
    /// Throws Troubled for a stop that has come since the record was read.
    void begin(const Trouble& if_lost, const std::vector<std::string>& files);
    void arrived(const std::string& job, const std::vector<std::string>& files);
    void break_off(const Trouble& why);
    /// None of the job left after all.
    void withdraw();
    /// Somebody has looked at the machine.
    void checked();
    void remember(std::string memo);
    /// Never fails, because a stop must get through whatever the disk does.
    void set_open(bool open);

private:
    void load();
    std::optional<std::string> stop_note(const std::string& name) const;
    bool take_in_stop();
    void save();
    std::vector<std::string> names() const;

    StateFolder folder_;
    std::string device_;
    std::string address_; ///< Stands in where the device is absent or new, as after a change of socket.

    std::string state_; ///< free, running, broken-off or stopped.
    Trouble trouble_;
    std::map<std::string, std::string> files_;
    std::map<std::string, std::string> overwritten_;
    std::string memo_;
    bool kept_ = false; ///< It was found on the disk.
    bool open_ = false;
    bool in_use_ = false;
    std::map<std::string, std::string> stops_; ///< The notes that have been taken in, by their files.
};

} // namespace burin
