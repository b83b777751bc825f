#include "common/job/row_store.h"

#include "common/system/spool.h"

#include <limits>

namespace burin {
namespace {

std::shared_ptr<Spool> shared_spool() {
    thread_local std::weak_ptr<Spool> in_use;
    std::shared_ptr<Spool> spool = in_use.lock();
    // The limit on engraved dots bounds it.
    if (!spool)
        in_use = spool = std::make_shared<Spool>(std::numeric_limits<size_t>::max());
    return spool;
}

} // namespace

void RowStore::push_back(const BitRow& row) {
    if (!spool_)
        spool_ = shared_spool();
    places_.push_back({spool_->size(), {row.first_byte_, row.first_byte_ + static_cast<int>(row.bytes_.size())}});
    spool_->append({reinterpret_cast<const char*>(row.bytes_.data()), row.bytes_.size()});
}

BitRow RowStore::at(size_t index, Run columns) const {
    const auto& [offset, bytes] = places_.at(index);
    const Run wanted{std::max(bytes.first, columns.first >> 3), std::min(bytes.last, (columns.last + 7) >> 3)};
    BitRow row;
    if (!wanted.empty()) {
        row.first_byte_ = wanted.first;
        row.bytes_.resize(static_cast<size_t>(wanted.size()));
        spool_->copy_from(offset + static_cast<size_t>(wanted.first - bytes.first),
                          {reinterpret_cast<char*>(row.bytes_.data()), row.bytes_.size()});
    }
    return row;
}

} // namespace burin
