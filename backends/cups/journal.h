#pragma once

#include "common/system/files.h"

#include <optional>

namespace burin {

// Kinds of journal entry.
inline constexpr std::string_view sent_entry = "sent";       ///< A job of which some may have left.
inline constexpr std::string_view ended_entry = "ended";     ///< The status and the last message of such a job.
inline constexpr std::string_view release_entry = "release"; ///< What a held job waits for.
inline constexpr std::string_view changed_entry = "changed"; ///< The change that a job was last held for.
/// By its URI, a device that has a record. Kept apart from the records, this shows when they have been lost.
inline constexpr std::string_view recorded_entry = "recorded";
// Release 0.1 wrote these. The first is by job and queue, and the second by the device's URI.
inline constexpr std::string_view held_entry = "held";
inline constexpr std::string_view troubled_entry = "check";

/// What the backends remember between runs, as small files in CUPS's cache folder. cupsd runs a job again after a
/// restart or a pause of its queue, and saves its own state only every half minute.
class Journal {
public:
    /// Makes its folder if need be, so it must come before root's rights are set aside. Outside CUPS, where nothing
    /// is run again, it remembers nothing.
    Journal();

    std::optional<std::string> read(std::string_view kind, std::string_view key) const;
    /// The entry is on the disk when this returns.
    void write(std::string_view kind, std::string_view key, std::string_view text) const;
    /// Replaces the text of an entry quickly, without waiting for the disk.
    void update(std::string_view kind, std::string_view key, std::string_view text) const;
    /// False if there was none.
    bool remove(std::string_view kind, std::string_view key) const;
    /// Removes entries that are a year old, but keeps the latest thousands, because the clock may have jumped.
    void prune() const;

private:
    Descriptor folder_;
};

} // namespace burin
