#include "rasterizer/readers/pdf/complaints.h"

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "rasterizer/readers/inflate.h"

#include <algorithm>
#include <array>

#include <Object.h>
#include <Stream.h>

namespace burin::pdf {
namespace {

std::string& first() {
    thread_local std::string message;
    return message;
}

/// A fault that loses nothing is no reason to refuse. These are from poppler's Gfx, Parser, Lexer and XRef.
bool harmless(std::string_view message) {
    constexpr std::array known{// Operators with nothing to act on, and operands that nothing takes.
                               "No current point in closepath", "No path in", "Leftover args", "Singular matrix",
                               "more q than Q", "more Q than q", "no valid states to pop", "last state guard",
                               // A stream's length is wrong, and poppler reads on to the marks that end it.
                               "incorrect stream length", "Bad 'Length'", "Unknown operator 'endstream'",
                               "Unknown operator 'endobj'", "Unknown operator 'obj'",
                               // The index is wrong, and is made again.
                               "try to reconstruct", "Invalid XRef entry",
                               // What does not show.
                               "Marked Content", "MC Type", "DID NOT find", "Invalid Font Weight",
                               "annotation destination", "Bad annotation", "ToUnicode", "Suspects object",
                               "Unknown form type", "name token is longer",
                               // Poppler says what it does instead, which is what viewers do.
                               "Invalid blend mode", "it's a real, trying to use it"};
    return std::ranges::any_of(known, [&](const char* part) { return contains(message, part); });
}

void note(ErrorCategory category, Goffset /*place*/, const char* message) {
    if (category != errSyntaxWarning && category != errConfig && first().empty() && !harmless(message))
        first() = message;
}

} // namespace

Complaints::Complaints() : poppler_(note) {
    forget();
}

void Complaints::forget() {
    first().clear();
}

bool Complaints::any() {
    return !first().empty();
}

void Complaints::check() {
    if (contains(first(), "language pack") || contains(first(), "Couldn't find a font"))
        throw Error("font-unreadable"_code,
                    "The PDF uses a font that it does not embed and this computer lacks ({}). Embed it, or convert "
                    "the text to paths.",
                    in_quotes(first()));
    if (any())
        throw Error("damaged"_code,
                    "The PDF is damaged and can only be read in part ({}). Export or copy it again.",
                    in_quotes(first()));
}

void check_content(const Object& stream) {
    if (!stream.isStream() || stream.getStream()->getKind() != strFlate ||
        stream.getStream()->getNextStream() != stream.getStream()->getUndecodedStream())
        return;
    std::string packed;
    stream.getStream()->getUndecodedStream()->fillString(packed);
    check_zlib_stream(packed);
}

} // namespace burin::pdf
