#pragma once

#include <string>
#include <string_view>

namespace burin {

inline bool is_gzip(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B");
}
std::string gunzip(std::string_view bytes);
/// Refuses a zlib stream that is corrupt, fails its checksum or unpacks to more than the limit.
void check_zlib_stream(std::string_view bytes);

} // namespace burin
