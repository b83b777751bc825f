#include "common/system/files.h"

#include "common/messages/error.h"
#include "common/messages/text.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

namespace burin {
namespace fs = std::filesystem;
namespace {

std::string temporary_pattern() {
    const std::string folder = environment("TMPDIR");
    return (folder.empty() ? "/tmp" : folder) + "/burin-XXXXXX";
}

[[noreturn]] void fail_temporary() {
    throw Error("system"_code, "Cannot make a temporary file: {}. Set TMPDIR to a folder that can be written.",
                describe_errno(errno));
}

[[noreturn]] void fail_writing(const fs::path& path) {
    const int cause = errno;
    throw Error("system"_code, "Cannot write {}: {}.{}", in_quotes(path.string()), describe_errno(cause),
                cause == EACCES ? " Run this as a user who may write there, or with sudo." : "");
}

} // namespace

Descriptor::~Descriptor() {
    if (fd_ >= 0)
        close(fd_);
}

TemporaryFolder::TemporaryFolder() {
    std::string name = temporary_pattern();
    if (mkdtemp(name.data()) == nullptr)
        fail_temporary();
    path_ = fs::absolute(name);
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::string read_file(const fs::path& path, size_t most_bytes) {
    const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
    const auto fail = [&] {
        const std::string cause = describe_errno(errno);
        throw Error("unreadable-file"_code, "Cannot read {}: {}.", in_quotes(path.string()), cause);
    };
    const auto check_size = [&](size_t size) {
        if (size > most_bytes)
            throw Error("over-limit"_code,
                        "{} is larger than the limit of {} MB. Simplify it, or split it into several files.",
                        in_quotes(path.string()), most_bytes >> 20U);
    };
    struct stat status{};
    if (!file || fstat(file.get(), &status) != 0)
        fail();
    check_size(static_cast<size_t>(status.st_size));
    std::string bytes;
    bytes.reserve(static_cast<size_t>(status.st_size));
    std::array<char, 65536> block{};
    for (ssize_t got = 0; (got = read(file.get(), block.data(), block.size())) != 0;) {
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            fail();
        check_size(bytes.size() + static_cast<size_t>(got));
        bytes.append(block.data(), static_cast<size_t>(got));
    }
    return bytes;
}

int try_to_write(int fd, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = write(fd, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<size_t>(written));
        } else if (errno == EAGAIN) {
            pollfd wait{fd, POLLOUT, 0};
            poll(&wait, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

void write_all(int fd, std::string_view bytes) {
    if (const int failure = try_to_write(fd, bytes); failure != 0)
        throw Error("system"_code, "Cannot write the output: {}.", describe_errno(failure));
}

Descriptor unnamed_file() {
    std::string name = temporary_pattern();
    Descriptor file(mkostemp(name.data(), O_CLOEXEC));
    if (!file)
        fail_temporary();
    unlink(name.c_str());
    return file;
}

Descriptor file_holding(std::string_view bytes) {
    Descriptor file = unnamed_file();
    write_all(file.get(), bytes);
    lseek(file.get(), 0, SEEK_SET);
    return file;
}

OutputFile::OutputFile(const fs::path& path) : path_(path) {
    struct stat status{};
    const bool exists = stat(path.c_str(), &status) == 0;
    if (path == "-") {
        file_ = Descriptor(dup(STDOUT_FILENO));
    } else if (exists && !S_ISREG(status.st_mode)) {
        file_ = Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY));
    } else {
        path_ = exists ? fs::canonical(path) : fs::absolute(path);
        draft_ = (path_.parent_path() / ".burin-XXXXXX").string();
        file_ = Descriptor(mkostemp(draft_.data(), O_CLOEXEC));
        const mode_t mask = umask(0);
        umask(mask);
        if (file_)
            fchmod(file_.get(), exists ? status.st_mode & 0777U : 0666U & ~mask);
    }
    if (!file_)
        fail_writing(path);
}

OutputFile::~OutputFile() {
    if (!draft_.empty())
        unlink(draft_.c_str());
}

void OutputFile::commit() {
    if (draft_.empty())
        return;
    if (fsync(file_.get()) != 0 || rename(draft_.c_str(), path_.c_str()) != 0)
        fail_writing(path_);
    draft_.clear();
    if (const Descriptor folder(open(path_.parent_path().c_str(), O_RDONLY | O_CLOEXEC)); folder)
        fsync(folder.get());
}

void write_file(const fs::path& path, std::string_view bytes) {
    OutputFile file(path);
    write_all(file.fd(), bytes);
    file.commit();
}

} // namespace burin
