#include "tests/support/programs.h"

#include "common/messages/error.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

namespace burin::test {
namespace fs = std::filesystem;
namespace {

constexpr size_t largest_file = size_t{1} << 30U;

int exit_status(int status) {
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

} // namespace

Words operator+(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Scratch::Scratch() {
    fs::permissions(path(), static_cast<fs::perms>(0755));
}

std::string Scratch::put(std::string_view name, std::string_view bytes) const {
    write_file(*this / name, bytes);
    return *this / name;
}

std::string Scratch::get(std::string_view name) const {
    return fs::exists(*this / name) ? read_file(*this / name, largest_file) : "";
}

Outcome run_program(const Words& arguments, const Words& environment) {
    const Descriptor output = unnamed_file();
    const Descriptor errors = unnamed_file();
    const auto name = [](const Descriptor& file) { return fmt::format("/proc/{}/fd/{}", getpid(), file.get()); };
    int status = 0;
    const pid_t id =
        start_program(Words{"timeout", "--foreground", "-k", "9", "120", "env"} + environment + arguments,
                      name(output), name(errors));
    while (waitpid(id, &status, 0) < 0 && errno == EINTR) {
    }
    return {.status = exit_status(status),
            .output = read_file(name(output), largest_file),
            .errors = read_file(name(errors), largest_file)};
}

Outcome run_burin(const Words& arguments, const Words& environment) {
    return run_program(Words{BURIN_BIN "/burin"} + arguments, environment);
}

pid_t start_program(const Words& words, const std::string& output, const std::string& errors) {
    const std::vector<char*> pointers = as_c_list(words);
    posix_spawn_file_actions_t files{};
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT, 0644);
    if (errors.empty())
        posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
    else
        posix_spawn_file_actions_addopen(&files, STDERR_FILENO, errors.c_str(), O_WRONLY | O_CREAT, 0644);
    pid_t id = 0;
    const int failure = posix_spawnp(&id, pointers[0], &files, nullptr, pointers.data(), environ);
    posix_spawn_file_actions_destroy(&files);
    if (failure != 0)
        throw Error("system"_code, "Cannot start {}: {}.", words[0], describe_errno(failure));
    return id;
}

Background::Background(const Words& arguments, const Words& environment)
    : id_(start_program(Words{"env"} + environment + arguments, scratch_ / "output")) {}

Background::~Background() {
    signal(SIGTERM);
    wait();
}

void Background::signal(int number) const {
    if (id_ > 0)
        kill(id_, number);
}

int Background::wait() {
    int status = 0;
    if (id_ > 0 && !eventually([&] { return waitpid(id_, &status, WNOHANG) != 0; })) {
        signal(SIGKILL);
        waitpid(id_, &status, 0);
    }
    id_ = 0;
    return exit_status(status);
}

bool eventually(const std::function<bool()>& condition, double seconds) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
    for (; std::chrono::steady_clock::now() < end; std::this_thread::sleep_for(std::chrono::milliseconds(20)))
        if (condition())
            return true;
    return false;
}

} // namespace burin::test
