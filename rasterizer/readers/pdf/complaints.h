#pragma once

#include <GlobalParams.h>

#include <string>

class Object;

namespace burin::pdf {

/// Refuses a content stream that is corrupt or too large. Poppler does not look at checksums.
void check_content(const Object& stream);

/// Poppler reads on after an error, and reports it only to one global callback. While this lives, it keeps the
/// first error after which something may be missing from the page.
class Complaints {
public:
    Complaints();

    static void forget();
    static bool any();
    /// Refuses the file if there has been one.
    static void check();

private:
    GlobalParamsIniter poppler_;
};

} // namespace burin::pdf
