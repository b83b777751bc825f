#include "workshop/worker.h"

#include "backends/scheduler/ipp.h"
#include "common/messages/json.h"
#include "common/messages/text.h"
#include "common/system/process.h"
#include "common/system/sockets.h"
#include "workshop/api/api.h"

#include <fcntl.h>
#include <grp.h>
#include <nlohmann/json.hpp>
#include <pwd.h>
#include <spawn.h>

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

namespace burin::workshop {
namespace {

void send_part(int fd, std::string_view bytes) {
    const uint64_t size = bytes.size();
    write_all(fd, {reinterpret_cast<const char*>(&size), sizeof size});
    write_all(fd, bytes);
}

/// Nothing if the other end has gone, or the time is up.
std::optional<std::string> receive_part(int fd) {
    constexpr uint64_t largest = uint64_t{1} << 29U;
    uint64_t size = 0;
    if (recv(fd, &size, sizeof size, MSG_WAITALL) != sizeof size || size > largest)
        return std::nullopt;
    std::string bytes(static_cast<size_t>(size), 0);
    if (size > 0 && recv(fd, bytes.data(), bytes.size(), MSG_WAITALL) != std::ssize(bytes))
        return std::nullopt;
    return bytes;
}

/// Without a home, a drawing gets the fonts that the filter has, and not the user's own.
std::vector<std::string> worker_environment() {
    std::vector<std::string> kept{"HOME=/nonexistent", "LC_ALL=C.UTF-8", "PATH=/usr/local/bin:/usr/bin:/bin"};
    for (const char* name : {"CUPS_SERVER", "BURIN_MATERIALS", "BURIN_STATE", "ASAN_OPTIONS"})
        if (const std::string value = environment(name); !value.empty())
            kept.push_back(fmt::format("{}={}", name, value));
    return kept;
}

void become(uid_t user) {
    const passwd* account = getpwuid(user);
    if (account == nullptr)
        throw HttpError(403, "forbidden"_code, fmt::format("The user {} has no account here.", user));
    const std::string name = account->pw_name;
    const gid_t group = account->pw_gid;
    if (geteuid() != user && (initgroups(name.c_str(), group) != 0 || setresgid(group, group, group) != 0 ||
                              setresuid(user, user, user) != 0))
        throw HttpError(403, "forbidden"_code,
                        "This page serves only the user who started it. Run `burin serve` yourself, or have the "
                        "service burin-serve enabled for everybody.");
    cupsSetUser(name.c_str());
    ipp::never_ask_for_a_password();
}

} // namespace

Reply reply_to(const std::exception& error) {
    const Notice notice = explain(error);
    const auto* refusal = dynamic_cast<const HttpError*>(&error);
    const int status = refusal != nullptr                  ? refusal->status
                       : notice.code == "forbidden"_code   ? 403
                       : notice.code == "no-such-job"_code ? 404
                       : notice.code == "system"_code      ? 500
                                                           : 400;
    return {status, compact({{"error", as_json({notice})[0]}})};
}

Worker::Worker(uid_t user) {
    std::array<int, 2> ends{-1, -1};
    int failure = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? 0 : errno;
    line_ = Descriptor(ends[0]);
    const Descriptor other(ends[1]);
    const std::vector<std::string> words{"burin", std::string(worker_word), std::to_string(user)};
    const std::vector<std::string> variables = worker_environment();
    posix_spawn_file_actions_t files{};
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, other.get(), STDIN_FILENO);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addchdir_np(&files, "/");
    // Other users' connections are among the rest.
    posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
    if (failure == 0)
        failure =
            posix_spawn(&id_, own_program, &files, nullptr, as_c_list(words).data(), as_c_list(variables).data());
    posix_spawn_file_actions_destroy(&files);
    if (failure != 0)
        throw Error("system"_code, "Cannot start a process for the request: {}.", describe_errno(failure));
}

Worker::~Worker() {
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
}

Reply Worker::ask(const Question& question, std::chrono::seconds patience) {
    const timeval limit{static_cast<time_t>(patience.count()), 0};
    for (const int direction : {SO_RCVTIMEO, SO_SNDTIMEO})
        set_socket_option(line_, SOL_SOCKET, direction, limit);
    send_part(line_.get(), compact({question.method, question.path, question.query}));
    send_part(line_.get(), question.body);
    const auto status = parse_integer(receive_part(line_.get()).value_or(""));
    std::optional<std::string> json = status ? receive_part(line_.get()) : std::nullopt;
    std::optional<std::string> revision = json ? receive_part(line_.get()) : std::nullopt;
    if (!json || !revision)
        throw Error("system"_code,
                    "The request failed, or took over {}. If it was for a drawing, `burin preview` may show why.",
                    spoken_duration(static_cast<double>(patience.count())));
    return {static_cast<int>(*status), std::move(*json), std::move(*revision)};
}

int work_for(const std::string& user) {
    // When memory runs out, this is the process to end.
    std::ofstream("/proc/self/oom_score_adj") << 1000;
    std::optional<Reply> refusal;
    try {
        become(static_cast<uid_t>(parse_integer(user).value_or(-1)));
    } catch (const Error& error) {
        refusal = reply_to(error);
    }
    while (const std::optional<std::string> head = receive_part(STDIN_FILENO)) {
        std::optional<std::string> body = receive_part(STDIN_FILENO);
        if (!body)
            break;
        const Json parts = Json::parse(*head);
        const Reply reply = refusal ? *refusal : answer({parts.at(0), parts.at(1), parts.at(2), std::move(*body)});
        send_part(STDIN_FILENO, std::to_string(reply.status));
        send_part(STDIN_FILENO, reply.json);
        send_part(STDIN_FILENO, reply.revision);
    }
    return 0;
}

} // namespace burin::workshop
