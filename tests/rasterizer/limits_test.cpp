#include "tests/support/jobs.h"
#include "tests/support/programs.h"

namespace burin::test {
namespace {

/// The released program, within 2 GB of memory and a minute. The sanitizers need more address space than that.
std::string refusal_under_caps(const std::string& path, const char* model = uls) {
    constexpr size_t memory = size_t{2} << 30U;
    const Outcome outcome =
        run({{BURIN_RELEASE_BIN "/burin", "convert", "-m", model, path}, {}, std::chrono::seconds(60), memory});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.output, "");
    return outcome.errors;
}

void expect_past_a_limit(const std::string& document) {
    const Scratch scratch;
    EXPECT_THAT(refusal_under_caps(scratch.put("file", document)), HasSubstr("limit")) << printable(document, 200);
}

std::string repeated(const std::string& text, size_t count) {
    std::string all;
    for (size_t i = 0; i < count; ++i)
        all += text;
    return all;
}

/// Each form draws the next `fan` times.
std::string nested_forms(int depth, size_t fan) {
    Pdf file{{"/X Do"}, {200, 150}, "/XObject<</X 3 0 R>>"};
    for (int level = 1; level <= depth; ++level)
        file.objects.push_back(
            pdf_stream(fmt::format("/Subtype/Form/BBox[0 0 200 150]/Resources<</XObject<</X {} 0 R>>>>", level + 3),
                       level < depth ? repeated("/X Do ", fan) : square_lines()));
    return file.bytes();
}

} // namespace

TEST(Limits, FileSize) {
    const Scratch scratch;
    std::filesystem::resize_file(scratch.put("huge.pdf", square_pdf()), size_t{3} << 30U);
    EXPECT_THAT(refusal_under_caps(scratch / "huge.pdf"), HasSubstr("limit of 256 MB"));
    expect_past_a_limit(deflated(svg(std::string(size_t{300} << 20U, ' ')), true));
}

TEST(Limits, Pages) {
    expect_past_a_limit(Pdf{std::vector<std::string>(201, square_lines())}.bytes());
}

TEST(Limits, Points) {
    expect_past_a_limit(pdf("[0.000001] 0 d " + square_lines()));
    expect_past_a_limit(pdf("0 w 0 0 m " + repeated("99999 0 0 99999 1 1 c ", 5000) + "S"));
}

TEST(Limits, LargeWorkNeedsLittleMemory) {
    const Scratch scratch;
    const auto megabytes = [&](const std::string& document, const char* resolution) {
        const Outcome outcome =
            run({{"/usr/bin/time", "-f", "%M", BURIN_RELEASE_BIN "/burin", "convert", "-m", "g3v8-900x600", "-o",
                  resolution, "--output", scratch / "job", scratch.put("file", document)},
                 {},
                 std::chrono::seconds(300)});
        EXPECT_EQ(outcome.status, 0) << outcome.errors;
        return parse_number(split(trimmed(outcome.errors), '\n').back()).value_or(1e9) / 1024;
    };
    // Its dots alone are 91 MB.
    EXPECT_LT(megabytes(pdf("0.5 g 30 20 840 560 re f", {900, 600}), "Resolution=1000"), 64);
    // A twentieth of the limit on points, so a twentieth of 4 GB and the program itself.
    std::string dashes = "[0.1] 0 d ";
    for (int row = 0; row < 100; ++row)
        dashes += hairlines({{{30, 20.0 + row}, {530, 20.0 + row}}});
    EXPECT_LT(megabytes(pdf(dashes, {900, 600}), "Resolution=500"), 4096 / 20 + 30);
}

TEST(Limits, AFullTemporaryFolderIsNamed) {
    const Scratch scratch;
    const std::string picture = scratch.put("grey.pdf", pdf("0.5 g 10 10 100 100 re f"));
    const Outcome outcome =
        run({{"/bin/sh", "-c", R"(trap "" XFSZ; ulimit -f 64; exec "$@")", "sh", BURIN_RELEASE_BIN "/burin",
              "convert", "-m", uls, "-o", "Halftone=FloydSteinberg", picture}});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.output, "");
    EXPECT_THAT(outcome.errors, HasSubstr("Set TMPDIR"));
}

TEST(Limits, Crossings) {
    // Each corner is far round the circle from the last, so that most edges cross most others.
    constexpr size_t corners = 4001;
    const Path ring = polygon({100, 75}, 70, corners);
    Path star;
    for (size_t i = 0; i < corners; ++i)
        star.push_back(ring[i * 1900 % corners]);
    const Scratch scratch;
    EXPECT_THAT(refusal_under_caps(scratch.put("star.pdf", pdf(path_operators({star}) + " f*")), expert),
                HasSubstr("cross so often"));
}

TEST(Limits, Pixels) {
    expect_past_a_limit(png(60000, 60000, 1, std::string(60000, '\0'), 300));
    expect_past_a_limit(Pdf{
        {"100 0 0 100 0 0 cm /I Do"},
        {200, 150},
        "/XObject<</I 3 0 R>>",
        "",
        "",
        {pdf_stream("/Subtype/Image/Width 30000/Height 30000/ColorSpace/DeviceGray/BitsPerComponent 8",
                    "x")}}.bytes());
}

TEST(Limits, Nesting) {
    expect_past_a_limit(nested_forms(150, 1));
    expect_past_a_limit(pdf(repeated("q ", 100000) + square_lines()));
    expect_past_a_limit(svg(repeated("<g>", 5000) + repeated("</g>", 5000)));
}

TEST(Limits, Repetition) {
    expect_past_a_limit(nested_forms(12, 10));
    std::string uses = R"(<path id="a0" d="M0 0h9" stroke="red"/>)";
    std::string entities = R"(<!ENTITY e0 "xxxxxxxxxx">)";
    for (int level = 1; level < 12; ++level) {
        uses += fmt::format(R"(<g id="a{}">{}</g>)", level,
                            repeated(fmt::format(R"(<use href="#a{}"/>)", level - 1), 10));
        entities += fmt::format(R"(<!ENTITY e{} "{}">)", level, repeated(fmt::format("&e{};", level - 1), 10));
    }
    expect_past_a_limit(svg(uses));
    expect_past_a_limit("<!DOCTYPE svg [" + entities + "]>" + svg("<text>&e11;</text>"));
}

TEST(Limits, PostScriptTimeAndMemory) {
    expect_past_a_limit("%!PS\n{} loop\n");
    expect_past_a_limit("%!PS\n[ {16000000 string} loop\n");
}

TEST(Limits, EachNamesItsOwnFigure) {
    std::string saved;
    std::string nested = "<path d='M9 9h9v9z'/>";
    for (int i = 0; i < 2001; ++i)
        saved += "q ";
    for (int i = 0; i < 251; ++i)
        nested = "<g>" + nested + "</g>";
    EXPECT_THAT(refusal(uls, pdf(saved + square_lines())), HasSubstr("limit of 2000"));
    EXPECT_THAT(refusal(uls, svg(nested)), HasSubstr("limit of 250"));
}

} // namespace burin::test
