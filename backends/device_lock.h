#pragma once

#include "common/system/files.h"

#include <sys/types.h>

#include <functional>
#include <optional>

namespace burin {

/// Keeps all of Burin's senders, whoever runs them, from using one device at once. It is a Unix socket without a
/// file, so it goes when its holder does, however that happens. Connecting to it asks the holder to stop.
class DeviceLock {
public:
    /// Absent if somebody else holds it.
    static std::optional<DeviceLock> take(const std::string& identity);
    static void ask_holder_to_stop(const std::string& identity);

    /// Puts a question or an order to the holder, in the machine's own language. Absent if it has no answer.
    static std::optional<std::string> ask_holder(const std::string& identity, std::string_view question);

    bool stop_is_asked() const;
    /// Answers a question that is waiting, if there is one. `answer` returns nothing to decline.
    void attend(const std::function<std::string(const std::string& question, uid_t asker)>& answer) const;
    void let_go() { *this = DeviceLock(Descriptor(), Descriptor()); }

private:
    DeviceLock(Descriptor socket, Descriptor questions)
        : socket_(std::move(socket)), questions_(std::move(questions)) {}

    Descriptor socket_;
    Descriptor questions_;
};

} // namespace burin
