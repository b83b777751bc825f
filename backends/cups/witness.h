#pragma once

#include "backends/cups/backend.h"
#include "backends/cups/journal.h"

namespace burin {

/// cupsd takes a backend that was killed for one that finished. This second process outlives it, to say otherwise.
class Witness {
public:
    Witness(const Journal& journal, const CupsJob& job);
    Witness(const Witness&) = delete;
    Witness& operator=(const Witness&) = delete;
    ~Witness();

private:
    Descriptor to_witness_;
};

} // namespace burin
