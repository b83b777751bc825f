#pragma once

#include "common/system/files.h"
#include "common/system/process.h"

#include <functional>

namespace burin::test {

using Words = std::vector<std::string>;
Words operator+(Words first, const Words& second);

/// A temporary folder that other users may enter.
class Scratch : public TemporaryFolder {
public:
    Scratch();

    std::string operator/(std::string_view name) const { return path() / name; }
    /// Writes a file and returns its path.
    std::string put(std::string_view name, std::string_view bytes) const;
    /// Empty if there is no such file.
    std::string get(std::string_view name) const;
};

/// Runs a program to its end. It is spawned, because forking a process under AddressSanitizer takes long.
Outcome run_program(const Words& arguments, const Words& environment = {});
Outcome run_burin(const Words& arguments, const Words& environment = {});

/// Both of its outputs go to one file, unless a second is named.
pid_t start_program(const Words& words, const std::string& output, const std::string& errors = {});

/// A program that runs beside the test, and is ended with it.
class Background {
public:
    explicit Background(const Words& arguments, const Words& environment = {});
    Background(const Background&) = delete;
    Background& operator=(const Background&) = delete;
    ~Background();

    pid_t id() const { return id_; }
    void signal(int number) const;
    /// Waits for its end, and returns its exit status.
    int wait();
    /// Both of its outputs so far.
    std::string output() const { return scratch_.get("output"); }

private:
    Scratch scratch_;
    pid_t id_ = 0;
};

/// Whether `condition` comes true. The limit only ends a test that has failed; nothing is judged by time.
bool eventually(const std::function<bool()>& condition, double seconds = 90);

} // namespace burin::test
