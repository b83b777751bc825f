#pragma once

#include "simulator/audit.h"

#include <filesystem>

namespace burin {

enum class PictureFormat { Png, Svg, Pdf };

bool names_a_picture(const std::filesystem::path& path);
/// By the file name's ending. Refuses any other.
PictureFormat picture_format(const std::filesystem::path& path);

/// A job's bytes, with what is known about them.
struct PreviewJob {
    const Spool& bytes;
    std::span<const Section> sections; ///< Empty for bytes from elsewhere.
    const Settings& settings;
    const Summary& summary;
    const std::vector<std::string>& warnings;
};

/// Draws what the bytes make the machine do, on one sheet for each of its files.
std::string draw_preview(const PreviewJob& job, PictureFormat format);

} // namespace burin
