#pragma once

#include "common/files.h"

#include <optional>
#include <vector>

namespace burin {

/// Small files that all of Burin's senders share, whoever runs them, and that outlast a reboot. They are in
/// /var/lib/burin, which the package makes, or else in /var/tmp/burin. BURIN_STATE names another folder.
///
/// Anybody may write there, so no link is followed, and what is read is only ever text for the user.
class StateFolder {
public:
    StateFolder();

    std::optional<std::string> read(const std::string& name) const;
    /// Others see the file whole or not at all, and it is on the disk when this returns.
    void write(const std::string& name, std::string_view text) const;
    void remove(const std::string& name) const;
    std::vector<std::string> names_beginning(std::string_view prefix) const;
    /// Removes the files whose names begin so, and that are a week old.
    void prune(std::string_view prefix) const;

private:
    [[noreturn]] void fail() const;

    std::string path_;
    Descriptor folder_;
};

/// Text as part of a file's name.
std::string name_for_file(std::string_view text);

} // namespace burin
