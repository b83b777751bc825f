#pragma once

#include "ppd/materials/materials.h"
#include "ppd/options/configure.h"

// A queue's PPD is where CUPS keeps its model and its defaults.
namespace burin {

/// The types that CUPS hands to our filter untouched. Text, banners and other programs' own formats are among them
/// so that they are refused with a reason, and because SVG is often taken for text.
inline constexpr auto direct_types = std::to_array<std::string_view>(
    {"application/pdf", "application/vnd.cups-pdf", "application/postscript", "application/vnd.cups-postscript",
     "application/vnd.adobe-reader-postscript", "image/svg+xml", "image/png", "image/jpeg", "image/vnd.dxf",
     "application/vnd.burin.foreign", "text/plain", "text/html", "application/vnd.cups-banner",
     "application/vnd.cups-pdf-banner", "image/gif", "image/tiff", "image/x-bitmap"});

/// Under this type any file reaches the filter, which goes by its content.
inline constexpr std::string_view any_drawing = "application/vnd.burin.foreign";

/// The PPD of a queue, offering those of `materials` that suit it, and the numbers that `others` have as defaults.
std::string write_ppd(const Queue& queue, const std::vector<Material>& materials,
                      std::span<const Queue> others = {});

inline constexpr size_t largest_ppd = size_t{16} << 20U;

bool is_burin_ppd(std::string_view text);
/// Only the model and the defaults are read, so a PPD from any release stays good.
Queue read_ppd(std::string_view text);
/// The queue that CUPS started this filter or backend for.
Queue read_job_ppd();

} // namespace burin
