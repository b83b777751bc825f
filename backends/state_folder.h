#pragma once

#include "common/system/files.h"

#include <optional>
#include <vector>

namespace burin {

/// Small files that all of Burin's senders share, whoever runs them, and that outlast a reboot. They are in
/// /var/lib/burin where Burin is installed, and otherwise in /var/tmp/burin. BURIN_STATE names another folder.
///
/// Any user may cause a file to be written, so what is read is only ever text for the user. Only `write` throws.
class StateFolder {
public:
    StateFolder();

    std::optional<std::string> read(const std::string& name) const;
    /// Whether a file that was written as vital has gone, other than by `remove`.
    bool has_lost(const std::string& name) const;
    /// Others see the file whole or not at all, and it is on the disk when this returns.
    void write(const std::string& name, std::string_view text, bool vital = false) const;
    void remove(const std::string& name) const;
    /// Removes the files whose names begin so, and that are a week old.
    void prune(std::string_view prefix) const;
    /// Refuses a folder that this user cannot write to, or that every user could empty.
    void check() const;

private:
    /// Each call opens it anew, because it may have been lost and made again.
    Descriptor open_folder() const;
    int make_folder() const;
    bool is_installed() const;
    bool needs_writer(int failure) const;

    std::string path_;
};

/// Text as part of a file's name.
std::string name_for_file(std::string_view text);

} // namespace burin
