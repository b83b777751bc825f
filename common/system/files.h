#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace burin {

/// Owns a file descriptor.
class Descriptor {
public:
    explicit Descriptor(int fd = -1) : fd_(fd) {}
    Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
    Descriptor& operator=(Descriptor other) noexcept {
        std::swap(fd_, other.fd_);
        return *this;
    }
    ~Descriptor();

    int get() const { return fd_; }
    /// A name by which this process can open it again.
    std::string path() const { return "/proc/self/fd/" + std::to_string(fd_); }
    explicit operator bool() const { return fd_ >= 0; }

private:
    int fd_;
};

/// A private folder that is removed with all that it holds.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

/// An environment variable; empty if it is not set.
std::string environment(const char* name);
/// The whole of a file, or of standard input for "-". Refuses more than `most_bytes`.
std::string read_file(const std::filesystem::path& path, size_t most_bytes);
void write_all(int fd, std::string_view bytes);
/// The same, but it returns the errno of a failure, or 0.
int try_to_write(int fd, std::string_view bytes);
/// A file that has no name and vanishes when it is closed.
Descriptor unnamed_file();
/// The same, to be read from its start.
Descriptor file_holding(std::string_view bytes);

/// Writes a file that others see either whole or not at all, even after a crash. Devices, pipes and "-" (standard
/// output) are written directly.
class OutputFile {
public:
    explicit OutputFile(const std::filesystem::path& path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    int fd() const { return file_.get(); }
    void commit();

private:
    std::filesystem::path path_;
    std::string draft_;
    Descriptor file_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

} // namespace burin
