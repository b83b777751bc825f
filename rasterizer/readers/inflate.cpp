#include "rasterizer/readers/inflate.h"

#include "common/messages/error.h"
#include "common/system/handle.h"
#include "rasterizer/scene/limits.h"

#define ZLIB_CONST
#include <zlib.h>

#include <array>

namespace burin {
namespace {

/// Returns whether the stream's end was reached. Without `output`, the data is only checked.
bool unpack(std::string_view bytes, std::string* output) {
    constexpr int zlib_or_gzip = MAX_WBITS + 32;
    z_stream stream{};
    if (inflateInit2(&stream, zlib_or_gzip) != Z_OK)
        throw std::bad_alloc();
    const Handle<z_stream, inflateEnd> owner(&stream);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream.avail_in = static_cast<uInt>(bytes.size());
    std::array<char, 65536> block{};
    int status = Z_OK;
    while (status == Z_OK) {
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = block.size();
        status = inflate(&stream, Z_NO_FLUSH);
        if (stream.total_out > limits::unpacked_bytes)
            throw Error("over-limit"_code,
                        "The file unpacks to more than the limit of {} MB. Simplify the drawing.",
                        limits::unpacked_bytes >> 20U);
        if (output != nullptr)
            output->append(block.data(), block.size() - stream.avail_out);
    }
    if (status != Z_STREAM_END && status != Z_BUF_ERROR)
        throw Error("damaged"_code,
                    "The file is damaged: its compressed data is corrupt. Export or copy it again.");
    return status == Z_STREAM_END;
}

} // namespace

std::string gunzip(std::string_view bytes) {
    // Checked first, so that a small file that unpacks without end never gets to fill the memory.
    if (!unpack(bytes, nullptr))
        throw Error("damaged"_code, "The compressed file is truncated. Export or copy it again.");
    std::string output;
    unpack(bytes, &output);
    return output;
}

void check_zlib_stream(std::string_view bytes) {
    unpack(bytes, nullptr);
}

} // namespace burin
