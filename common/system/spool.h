#pragma once

#include "common/system/files.h"

#include <fmt/core.h>

#include <functional>
#include <memory>
#include <span>

namespace burin {

/// Holds the bytes of a job until it is complete. A large job goes to an unnamed file, so that it costs no memory.
class Spool {
public:
    Spool() = default;
    explicit Spool(size_t largest) : largest_(largest) {}

    void append(std::string_view bytes) {
        tail_ += bytes;
        spill_if_large();
    }

    template <typename... Args>
    void print(fmt::format_string<Args...> format, Args&&... args) {
        append(fmt::format(format, std::forward<Args>(args)...));
    }

    /// Appends all that can be read from `fd`.
    void append_from(int fd);
    size_t size() const { return spilt_ + tail_.size(); }
    /// Fills `bytes`, which must lie within the size.
    void copy_from(size_t offset, std::span<char> bytes) const;
    void for_each_block(const std::function<void(std::string_view)>& visit) const;
    void write_to(int fd) const;
    /// All the bytes at once. The view lasts until the next change.
    std::string_view view();

private:
    static constexpr size_t most_in_memory = size_t{1} << 20U;

    void spill_if_large() {
        if (tail_.size() > most_in_memory)
            spill();
    }
    void spill();

    size_t largest_ = size_t{1} << 30U;
    Descriptor file_;
    size_t spilt_ = 0;
    std::string tail_;
    std::shared_ptr<void> mapping_;
};

} // namespace burin
