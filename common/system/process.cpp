#include "common/system/process.h"

#include "common/messages/error.h"
#include "common/system/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>

namespace burin {
namespace {

struct Pipe {
    Descriptor in, out;

    Pipe() {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0)
            throw Error("system"_code, "Cannot make a pipe: {}.", describe_errno(errno));
        in = Descriptor(ends[0]);
        out = Descriptor(ends[1]);
    }
};

std::vector<std::string> environment_with(const std::vector<std::string>& extra) {
    std::vector<std::string> all = extra;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view text(*entry);
        const std::string_view name = text.substr(0, text.find('=') + 1);
        if (std::ranges::none_of(extra, [&](const std::string& given) { return given.starts_with(name); }))
            all.emplace_back(text);
    }
    return all;
}

template <typename Resource>
void lower_limit(Resource resource, size_t to) {
    rlimit limit{};
    if (to != 0 && getrlimit(resource, &limit) == 0 && to < limit.rlim_cur) {
        limit.rlim_cur = to;
        setrlimit(resource, &limit);
    }
}

void collect(pollfd& source, std::string& into) {
    constexpr size_t most_kept = size_t{8} << 20U;
    if (source.revents == 0)
        return;
    std::array<char, 16384> block{};
    const ssize_t got = read(source.fd, block.data(), block.size());
    if (got > 0 && into.size() < most_kept)
        into.append(block.data(), static_cast<size_t>(got));
    if (got == 0)
        source.fd = -1;
}

} // namespace

std::vector<char*> as_c_list(const std::vector<std::string>& words) {
    std::vector<char*> list;
    list.reserve(words.size() + 1);
    for (const std::string& word : words)
        list.push_back(const_cast<char*>(word.c_str()));
    list.push_back(nullptr);
    return list;
}

Sweeper::Sweeper(const std::string& folder) {
    // The second try is for a child that was still writing there as it died.
    const std::vector<std::string> words{"sh", "-c", R"(read -r _; rm -rf -- "$0" || { sleep 1; rm -rf -- "$0"; })",
                                         folder};
    const std::vector<char*> argv = as_c_list(words);
    Pipe lifeline;
    child_ = fork();
    if (child_ == 0) {
        // cupsd signals a filter's whole group, and waits until nobody holds the filter's pipes.
        setsid();
        dup2(lifeline.in.get(), STDIN_FILENO);
        const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        execv("/bin/sh", argv.data());
        _exit(Outcome::not_found);
    }
    lifeline_ = std::move(lifeline.out);
}

Sweeper::~Sweeper() {
    lifeline_ = Descriptor();
    while (child_ > 0 && waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

Outcome run(const Command& command) {
    const std::vector<std::string> variables = environment_with(command.environment);
    const std::vector<char*> argv = as_c_list(command.arguments);
    const std::vector<char*> envp = as_c_list(variables);
    const Descriptor nothing(open("/dev/null", O_RDONLY | O_CLOEXEC));
    Pipe output;
    Pipe errors;
    const pid_t child = fork();
    if (child < 0)
        throw Error("system"_code, "Cannot start {}: {}.", command.arguments[0], describe_errno(errno));
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        lower_limit(RLIMIT_AS, command.memory_limit);
        lower_limit(RLIMIT_FSIZE, command.file_limit);
        dup2(nothing.get(), STDIN_FILENO);
        dup2(output.out.get(), STDOUT_FILENO);
        dup2(errors.out.get(), STDERR_FILENO);
        if (command.folder.empty() || chdir(command.folder.c_str()) == 0)
            execvpe(argv[0], argv.data(), envp.data());
        _exit(Outcome::not_found);
    }
    output.out = Descriptor();
    errors.out = Descriptor();

    Outcome outcome;
    std::array sources{pollfd{output.in.get(), POLLIN, 0}, pollfd{errors.in.get(), POLLIN, 0}};
    const auto deadline = std::chrono::steady_clock::now() + command.time_limit;
    while ((sources[0].fd >= 0 || sources[1].fd >= 0) && !outcome.timed_out) {
        if (poll(sources.data(), sources.size(), 100) > 0) {
            collect(sources[0], outcome.output);
            collect(sources[1], outcome.errors);
        }
        outcome.timed_out = std::chrono::steady_clock::now() > deadline;
    }
    if (outcome.timed_out)
        kill(child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return outcome;
}

} // namespace burin
