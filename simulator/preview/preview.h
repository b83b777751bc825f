#pragma once

#include "common/messages/notice.h"
#include "filters/audit/audit.h"

#include <filesystem>

namespace burin {

enum class PictureFormat { Png, Svg, Pdf };

bool names_a_picture(const std::filesystem::path& path);
/// By the file name's ending. Refuses any other.
PictureFormat picture_format(const std::filesystem::path& path);

/// A job's bytes, with what is known about them.
struct PreviewJob {
    const Spool& bytes;
    std::span<const Section> sections;
    const EncoderSettings& settings;
    const Summary& summary;
    std::vector<Notice> notices;
    bool from_drawing = true; ///< Otherwise the sections are guesses, and the settings say nothing about the job.
    std::span<const Page> pages; ///< Their originals, if they have any, are shown beside the result.
};

/// Draws what the bytes make the machine do, on one sheet for each of its files.
std::string draw_preview(const PreviewJob& job, PictureFormat format);

} // namespace burin
