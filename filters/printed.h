#pragma once

#include "filters/convert.h"

// What a queue makes of a document that CUPS hands it. The filter and the workshop page both go by this.
namespace burin {

/// A job's title without what apps put around the file's name: "Print a.svg" and "file:///x/a.pdf" are both "a".
std::string short_title(std::string_view title);

/// A test card, as a document that can be printed.
struct CardOrder {
    std::string name;      ///< first-run, grid or kerf.
    std::string strengths; ///< The grid's powers or forces, separated by commas; empty for the usual ones.
    std::string speeds;

    std::string document() const;
};

Job make_card(const CardOrder& order, const Settings& settings, Report& report);

/// `type` is the document's MIME type, as CUPS has it.
Job job_of_printed(std::string document, std::string_view type, const Settings& settings, Report& report);

} // namespace burin
