#include "common/system/spool.h"

#include "common/messages/error.h"

#include <sys/mman.h>
#include <unistd.h>

namespace burin {
namespace {

constexpr size_t block_size = size_t{1} << 17U;

} // namespace

void Spool::spill() {
    if (size() > largest_)
        throw Error(
            "over-limit"_code,
            "The job is larger than the limit of {} MB of machine data. Lower the Resolution or the passes.",
            largest_ >> 20U);
    if (!file_)
        file_ = unnamed_file();
    if (const int failure = try_to_write(file_.get(), tail_); failure != 0)
        throw Error("system"_code,
                    "Cannot keep the job in a temporary file: {}. Set TMPDIR to a folder with more room.",
                    describe_errno(failure));
    spilt_ += tail_.size();
    tail_.clear();
    mapping_.reset();
}

void Spool::append_from(int fd) {
    std::string block(block_size, 0);
    for (ssize_t got = 0; (got = read(fd, block.data(), block.size())) != 0;) {
        if (got > 0)
            append({block.data(), static_cast<size_t>(got)});
        else if (errno != EINTR)
            throw Error("system"_code, "Cannot read the job: {}.", describe_errno(errno));
    }
}

void Spool::write_to(int fd) const {
    for_each_block([fd](std::string_view block) { write_all(fd, block); });
}

void Spool::copy_from(size_t offset, std::span<char> bytes) const {
    while (!bytes.empty() && offset < spilt_) {
        const ssize_t got = pread(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
        if (got <= 0)
            throw Error("system"_code, "Cannot read the job back from its temporary file: {}.",
                        describe_errno(errno));
        bytes = bytes.subspan(static_cast<size_t>(got));
        offset += static_cast<size_t>(got);
    }
    if (!bytes.empty())
        tail_.copy(bytes.data(), bytes.size(), offset - spilt_);
}

void Spool::for_each_block(const std::function<void(std::string_view)>& visit) const {
    std::string block;
    for (size_t done = 0; done < spilt_; done += block.size()) {
        block.resize(std::min(block_size, spilt_ - done));
        copy_from(done, block);
        visit(block);
    }
    visit(tail_);
}

std::string_view Spool::view() {
    if (!file_)
        return tail_;
    if (!tail_.empty())
        spill();
    if (!mapping_) {
        void* start = mmap(nullptr, spilt_, PROT_READ, MAP_PRIVATE, file_.get(), 0);
        if (start == MAP_FAILED)
            throw Error("system"_code, "Cannot map the job into memory: {}. Lower the Resolution.",
                        describe_errno(errno));
        mapping_.reset(start, [size = spilt_](void* address) { munmap(address, size); });
    }
    return {static_cast<const char*>(mapping_.get()), spilt_};
}

} // namespace burin
