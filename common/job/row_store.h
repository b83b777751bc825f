#pragma once

#include "common/job/bit_row.h"

#include <memory>

namespace burin {

class Spool;

/// Rows of dots that cost almost no memory. All the stores of a thread share one spool, so a job of many pages and
/// pens needs only one temporary file. Copies share the dots, which never change.
class RowStore {
public:
    size_t size() const { return places_.size(); }
    /// New rows are blank.
    void resize(size_t count) { places_.resize(count); }
    void push_back(const BitRow& row);
    /// Fetches only the bytes that hold `columns`.
    BitRow at(size_t index, Run columns = all_columns) const;

private:
    struct Place {
        size_t offset = 0;
        Run bytes;
    };

    std::vector<Place> places_;
    std::shared_ptr<Spool> spool_;
};

} // namespace burin
