#pragma once

#include <type_traits>

namespace burin {

#ifdef __x86_64__
template <typename Work>
[[gnu::target("avx2"), gnu::flatten]] void with_avx2(Work work) {
    work(std::true_type());
}
#endif

/// Does `work`, compiled for this processor's better vector instructions if it has any, and tells it whether they
/// take 32 bytes. Keep it to whole numbers, so that the result is the same everywhere.
template <typename Work>
void with_wide_vectors(Work work) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return with_avx2(work);
#endif
    work(std::false_type());
}

} // namespace burin
