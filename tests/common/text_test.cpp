#include "tests/support/jobs.h"
#include "tests/support/programs.h"

namespace burin::test {

TEST(Text, PrintableTextIsOneShortLineOfUtf8) {
    EXPECT_THAT(printable("a\nSTATE: +x\r\x1B[0m\x7F"), testing::MatchesRegex("[ -~]*"));
    EXPECT_EQ(printable("Größe"), "Größe");
    EXPECT_THAT(printable("bad \xFF\xC3"), Not(HasSubstr("\xFF")));
    EXPECT_LE(printable(std::string(5000, 'x')).size(), 903U);
}

TEST(Text, TimesAreLocal) {
    std::tm local{
        .tm_sec = 59, .tm_min = 5, .tm_hour = 14, .tm_mday = 9, .tm_mon = 2, .tm_year = 126, .tm_isdst = -1};
    EXPECT_EQ(spoken_time(std::mktime(&local)), "2026-03-09 14:05");
}

TEST(Text, NumbersAreWholeAndFinite) {
    EXPECT_EQ(parse_number("0.5"), 0.5);
    for (const char* text : {"", "nan", "inf", "1x", "1e999", "0x10"})
        EXPECT_FALSE(parse_number(text)) << text;
    EXPECT_EQ(decimal(-0.001), "0");
    EXPECT_EQ(decimal(100), "100");
}

TEST(Files, AFileThatIsNotCommittedLeavesTheOldOne) {
    const Scratch scratch;
    const std::string path = scratch.put("preset", "old");
    {
        const OutputFile draft(path);
        write_all(draft.fd(), "new");
    }
    EXPECT_EQ(scratch.get("preset"), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path()), {}), 1);
}

TEST(Files, ASpoolGivesBackWhatSpiltToDisk) {
    Spool spool;
    std::string expected;
    for (int line = 0; line < 400'000; ++line) {
        spool.print("{};", line);
        expected += std::to_string(line) + ";";
    }
    std::string blocks;
    spool.for_each_block([&](std::string_view block) { blocks += block; });
    EXPECT_TRUE(blocks == expected);
    EXPECT_TRUE(spool.view() == expected);
}

} // namespace burin::test
