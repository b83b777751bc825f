#pragma once

#include <memory>

namespace burin {

template <auto Release>
struct Releaser {
    template <typename T>
    void operator()(T* resource) const {
        Release(resource);
    }
};

/// Owns a C library's object and gives it back with `Release`.
template <typename T, auto Release>
using Handle = std::unique_ptr<T, Releaser<Release>>;

} // namespace burin
