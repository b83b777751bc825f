#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/files.h"
#include "common/system/process.h"
#include "rasterizer/readers/fonts.h"
#include "rasterizer/readers/printouts/sheets.h"
#include "rasterizer/readers/readers.h"

namespace burin {
namespace {

constexpr std::string_view binary_header = "\xC5\xD0\xD3\xC6";
constexpr std::string_view pjl_header = "\x1B%-12345X";

[[noreturn]] void fail_truncated() {
    throw Error("damaged"_code,
                "The PostScript file is truncated: it stops before its end. Export or copy it again.");
}

/// The program, without a binary preview or a printer's job header.
std::string_view program_of(std::string_view bytes) {
    if (bytes.starts_with(binary_header)) {
        const auto little_endian = [&](size_t at) {
            size_t value = 0;
            for (size_t i = 4; i-- > 0;)
                value = value << 8U | static_cast<unsigned char>(bytes[at + i]);
            return value;
        };
        if (bytes.size() < 12 || little_endian(4) + little_endian(8) > bytes.size())
            fail_truncated();
        return bytes.substr(little_endian(4), little_endian(8));
    }
    const bool wrapped = bytes.starts_with(pjl_header);
    bytes.remove_prefix(bytes.find("%!"));
    return wrapped ? bytes.substr(0, bytes.find(pjl_header)) : bytes;
}

size_t occurrences(std::string_view text, std::string_view part) {
    size_t count = 0;
    for (size_t at = text.find(part); at != text.npos; at = text.find(part, at + 1))
        ++count;
    return count;
}

/// PostScript that stops between two operators is still valid, so only its structuring comments can tell.
void check_complete(std::string_view program, Report& report) {
    // Fonts and placed files have end marks of their own, and Illustrator keeps much data behind the real one.
    std::string_view ending = program;
    for (const char* earlier :
         {"%%EndProlog", "%%EndSetup", "%%BeginResource", "%%EndResource", "%%EndFont", "%%EndDocument", "%%Page:"})
        if (const size_t at = ending.rfind(earlier); at != std::string_view::npos)
            ending.remove_prefix(at);
    for (const auto& [begin, end] :
         {std::pair{"%%BeginDocument", "%%EndDocument"}, {"%%BeginProlog", "%%EndProlog"}})
        if (occurrences(program, begin) > occurrences(program, end))
            fail_truncated();
    if (contains(ending, "%%EOF") || contains(ending, "%%Trailer") || trimmed(ending).ends_with("showpage"))
        return;
    if (contains(program, "%%EndProlog") || contains(program, "%%BeginProlog") || contains(program, "(atend)"))
        fail_truncated();
    if (program.starts_with("%!PS-Adobe-"))
        report.warn("no-end-mark"_code,
                    "The PostScript file has no %%EOF mark, so it may be truncated. Check the preview.");
}

/// The rest of each line that holds `label`.
std::vector<std::string> lines_after(std::string_view log, std::string_view label) {
    std::vector<std::string> found;
    for (const std::string& line : split(log, '\n'))
        if (const size_t at = line.find(label); at != line.npos)
            found.emplace_back(trimmed(std::string_view(line).substr(at + label.size())));
    return found;
}

void check_outcome(const Outcome& outcome, Report& report) {
    if (outcome.timed_out)
        throw Error("over-limit"_code,
                    "The PostScript program ran past the limit of {} seconds. Export the drawing as PDF.",
                    limits::postscript_time.count());
    if (outcome.status == Outcome::not_found)
        throw Error("system"_code,
                    "PostScript needs Ghostscript, which is not installed. Install ghostscript, or export as PDF.");
    const std::string log = outcome.output + outcome.errors;
    if (outcome.status != 0) {
        const std::vector<std::string> causes = lines_after(log, "Error:");
        throw Error("damaged"_code,
                    "The PostScript file is damaged, truncated or past a limit: Ghostscript reports {}. Export it "
                    "again, or as PDF.",
                    in_quotes(causes.empty() ? fmt::format("exit status {}", outcome.status) : causes[0]));
    }
    for (const std::string& swap : lines_after(log, "Substituting font"))
        if (const size_t at = swap.find(" for "); at != swap.npos)
            warn_of_missing_font(std::string_view(swap).substr(at + 5, swap.size() - at - 6), report);
}

/// The box that the file's header gives, in points.
std::optional<Box> bounding_box(std::string_view program) {
    constexpr std::string_view label = "%%BoundingBox:";
    size_t at = program.find(label);
    if (at != std::string_view::npos && contains(program.substr(at, label.size() + 9), "(atend)"))
        at = program.rfind(label);
    if (at == std::string_view::npos)
        return std::nullopt;
    const std::string_view line = program.substr(at + label.size(), 200);
    std::vector<double> numbers;
    for (const std::string& word : split(line.substr(0, line.find_first_of("\r\n")), ' '))
        if (const auto number = parse_number(word))
            numbers.push_back(*number);
    if (numbers.size() != 4 || numbers[2] <= numbers[0] || numbers[3] <= numbers[1])
        return std::nullopt;
    return Box{{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
}

/// For a program that is not EPS and sets no page, but says that it draws beyond the A4 that it would get.
std::optional<Box> own_frame(std::string_view program) {
    constexpr Box a4{{0, 0}, {596, 842}};
    const auto box = bounding_box(program);
    return box && !a4.contains(*box) && !contains(program, "/PageSize") ? box : std::nullopt;
}

std::string as_pdf(std::string_view program, const std::optional<Box>& frame, Report& report) {
    const TemporaryFolder folder;
    const Sweeper if_cancelled(folder.path());
    const std::string input = folder.path() / "input.ps";
    const std::string output = folder.path() / "output.pdf";
    write_file(input, program);
    const std::string page = !frame ? ""
                                    : fmt::format("<</PageSize[{} {}]/Install{{{} {} translate}}>>setpagedevice",
                                                  frame->width(), frame->height(), -frame->min.x, -frame->min.y);
    const Outcome outcome = run({
        .arguments = {"gs", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-sDEVICE=pdfwrite", "-dEPSCrop",
                      // The page of a program that names none must not depend on this computer's paper setting.
                      "-sDEFAULTPAPERSIZE=a4",
                      // Coordinates are written to a hundredth of a device pixel.
                      "-r1440", "-dAutoRotatePages=/None", "-sColorConversionStrategy=LeaveColorUnchanged",
                      "-dAutoFilterColorImages=false", "-dAutoFilterGrayImages=false",
                      "-dColorImageFilter=/FlateEncode", "-dGrayImageFilter=/FlateEncode", "-dEmbedAllFonts=true",
                      // A % in the name would stand for the page number.
                      "-sOutputFile=output.pdf", "-c", page + " ", "-f", "input.ps"},
        // -dSAFER still lets a program use the folder for temporary files, so it gets one of its own.
        .environment = {"TMPDIR=.", "GS_OPTIONS=", "LC_ALL=C"},
        .time_limit = limits::postscript_time,
        .memory_limit = limits::postscript_memory,
        .file_limit = limits::file_bytes,
        .folder = folder.path(),
    });
    check_outcome(outcome, report);
    return read_file(output, limits::file_bytes);
}

} // namespace

bool is_postscript(std::string_view bytes) {
    const size_t start = bytes.find_first_not_of("\x04\xEF\xBB\xBF \t\r\n");
    return bytes.starts_with(binary_header) || (start != bytes.npos && bytes.substr(start).starts_with("%!")) ||
           (bytes.starts_with(pjl_header) && contains(bytes.substr(0, 4096), "%!"));
}

Source read_postscript(std::string_view bytes, const Reading& reading) {
    const std::string_view program = program_of(bytes);
    check_complete(program, reading.report);
    const bool is_eps = contains(program.substr(0, std::min<size_t>(100, program.find_first_of("\r\n"))), "EPSF");
    const auto frame = is_eps ? std::nullopt : own_frame(program);
    Source source = read_pdf(as_pdf(program, frame, reading.report), reading);
    source.facts.format = is_eps ? "EPS" : "PostScript";
    source.facts.producer.clear(); // That was Ghostscript, just now.
    for (Scene& scene : source.scenes) {
        scene.page.kind = is_eps || frame ? PageKind::Frame : PageKind::Stated;
        if (!is_eps && !frame)
            undo_fitting(program, scene, reading);
    }
    return source;
}

} // namespace burin
