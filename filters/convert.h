#pragma once

#include "filters/audit/audit.h"
#include "filters/encoding/program.h"

namespace burin {

/// A complete job that has been decoded again and checked.
struct Job {
    Program program;
    Summary summary;
    bool from_drawing = true;
    Box drawing; ///< On the bed, if the job is only one of its passes.
    std::optional<DocumentFacts> document;
    std::vector<Page> pages; ///< The page behind each of the machine's files, or all that go on the roll.

    /// What a trace goes around. It is the same for each pass.
    Box outline() const { return drawing.empty() ? summary.marked() : drawing; }
};

/// Checks machine bytes from elsewhere.
Job job_of_bytes(std::string_view bytes, const EncoderSettings& settings);

/// From a document in any format to machine bytes. Throws an Error for a job that must be refused.
Job convert(std::string document, const Settings& settings, Report& report);
/// The same for work that is planned already.
Job encode(std::vector<Toolpath> toolpaths, const EncoderSettings& settings, Report& report);
} // namespace burin
