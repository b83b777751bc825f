#pragma once

#include "backends/known_queues.h"
#include "backends/link.h"
#include "common/system/files.h"

#include <sys/un.h>

// How `burin machine stop` reaches a running job. The job's sender listens under each name that somebody may know
// its machine by. These are Unix sockets without files, so a call needs no disk, no name server and no cupsd.
namespace burin {

/// For a queue or a class.
std::string line_of_queue(const std::string& name);
std::string line_of_job(const std::string& number);
std::string line_of(const Address& address);
std::string line_of(const Port& port);

/// What became of a machine whose job has ended.
struct Receipt {
    bool safe = false; ///< Otherwise it may still be running.
    std::string advice;
    bool fragment = false; ///< It may hold part of a file. Its record says so too, unless that cannot be written.
};

/// The sender's end.
class StopLine {
public:
    StopLine(const std::vector<std::string>& names, KnownQueue machine);

    /// Whether a job is being sent under that name.
    static bool is_open(const std::string& name);

    /// Tells each new caller which machine this is.
    bool is_called();
    void sign_off(const Receipt& receipt);

private:
    struct Caller {
        size_t socket = 0;
        sockaddr_un address{};
        socklen_t size = sizeof address;
    };

    void tell(Caller& caller, const std::string& text) const;

    KnownQueue machine_;
    std::vector<Descriptor> sockets_;
    std::vector<Caller> callers_;
};

/// One job that has been told to stop.
class StopCall {
public:
    /// Tells all the jobs that are being sent under that name. Waits for nothing.
    static std::vector<StopCall> to(const std::string& name);

    // Each of these waits for the sender, and is absent if that stays silent.
    std::optional<KnownQueue> machine();
    std::optional<Receipt> receipt();

private:
    explicit StopCall(Descriptor socket) : socket_(std::move(socket)) {}

    std::optional<std::string> hear(std::chrono::seconds patience) const;

    Descriptor socket_;
    std::optional<KnownQueue> machine_;
};

} // namespace burin
