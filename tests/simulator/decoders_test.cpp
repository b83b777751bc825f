#include "filters/audit/decoders/decoder.h"
#include "simulator/preview/preview.h"
#include "tests/support/jobs.h"

namespace burin::test {
namespace {

std::string uls_file(const std::string& commands) {
    return "\x1BZ\x1BtTEST~;IN;DF;PS0;DT~\x1Bs\x32\x1Bv\xBD\xD8\x1Bp\x1F\x40" + commands + "\x1B\x65";
}

std::string g3_file(const std::string& commands) {
    return "ZZZFile1;GZ;PR;SP1;DA51;VS180;" + commands + "ZED;";
}

} // namespace

TEST(Decoders, ReadWhatOtherProgramsWrite) {
    EXPECT_TRUE(near(decode(uls, uls_file("PU;PA1000,1000;PD;PA2000,1000;\nPR,500;")).cut_box(),
                     {{25.4, 25.4}, {50.8, 38.1}}));
    const Result meerk40t = decode(g3, "ZZZFile0;VP100;VK100;SP2;VQ20;VJ10;VS10;PR;PU1181,787;ZED;ZZZFile1;DW;"
                                       "VP100;VK100;SP0;DA0;VQ20;VJ10;VS10;PR;PD0,2363;PD394,0;"
                                       "PD0,-2363;PD-394,0;ZED;GZ;VP100;VK100;SP1;DA127;VS180;PR;PD0,1575;PD394,0;"
                                       "PD0,-1575;PD-394,0;ZED;ZZZFile0;ZG1;ZED;");
    EXPECT_TRUE(near(meerk40t.cut_box(), {{20, 30}, {60, 40}}));
    EXPECT_EQ(meerk40t.cuts[0].tool.speed, 18);
    EXPECT_TRUE(meerk40t.summary.starts);
    EXPECT_TRUE(near(decode(saur, "G90\nS255\nG0X10Y10\nG91\nG1X5\nG1Y5\n").cut_box(), {{10, 10}, {15, 15}}));
    EXPECT_TRUE(near(decode(io30, "!HO1 SR0 SS100,100 CO0 PN0 KO17 KV10 KA30 "
                                  "SD50,50@IN;PA;SP1;PU0,0;PD1016,0;PD1016,508;PU;PU0,0;!FR1500@")
                         .cut_box(),
                     {{0, 0}, {12.7, 25.4}}));
}

TEST(Decoders, RefuseWhatTheSourcesDoNotDefine) {
    using namespace std::string_literals;
    for (const auto& [model, bytes] :
         std::vector<std::pair<const char*, std::string>>{{uls, uls_file("PD9,9;SC0,1;")},
                                                          {uls, uls_file("PD9,9;YP5;")},
                                                          {uls, uls_file("PD9,9,9;")},
                                                          {uls, uls_file("PD9,9;\x1B\x61\x01")},
                                                          {uls, uls_file("PD9,9;\x1Bp\x7D\x01")},
                                                          {uls, "IN;PD9,9;"},
                                                          {uls, "\x1BZPD9,9;\x1B\x65"},
                                                          {uls, uls_file("PD9,9;\x1BZ")},
                                                          {uls, uls_file("PD32002,9;")},
                                                          {g3, g3_file("PD9,9;RA;")},
                                                          {g3, g3_file("DA256;PD9,9;")},
                                                          {g3, g3_file("PD9,9;TX5;")},
                                                          {g3, g3_file("PD-9,9;")},
                                                          {g3, g3_file("PD9,9;\n")},
                                                          {g3, g3_file("SP0;BD1;YZ\0\0\x09\xFF\xFF;"s)},
                                                          {g3, g3_file("SP0;BD1;YZ\0\0\x08\xFF\xFF;"s)},
                                                          {g3, "ZZZFile1;GZ;PR;SP1;VS180;PD9,9;ZED;"},
                                                          {saur, "S256\nG1X1Y1\n"},
                                                          {saur, "S1\nG1X1Y1\nX10\n"},
                                                          {saur, "S1\nG1X20M80\n"},
                                                          {saur, "S1\nG1X1Y1\nG2X1Y1\n"},
                                                          {saur, "S1\ng1x1\n"},
                                                          {saur, "S1\nG1X1E1\n"},
                                                          {saur, "S1\nG1X1F0\n"},
                                                          {saur, "S1\nG1X1;hi\n"},
                                                          {saur, "S1\nG1X1" + std::string(80, '0') + "\n"},
                                                          {expert, "PD9,9;"},
                                                          {expert, "VS41;PD9,9;PU;"},
                                                          {expert, "TO0,5;PD9,9;PU;"},
                                                          {expert, "PD9,9;PU;\x1B.C1;22;81:"},
                                                          {io30, "!ko1@PD9,9;PU;"},
                                                          {io30, "!KO1KV1@PD9,9;PU;"},
                                                          {io30, "!KA181@PD9,9;PU;"},
                                                          {io30, "PD9,9;!KO1@PU;"},
                                                          {io30, "PD9,9;PU;!MC1.1,1@"},
                                                          {io30, ";:H A D9,9 U @"}})
        EXPECT_THROW(decode(model, bytes), Error) << printable(bytes);
}

TEST(Decoders, NoPartOfAStoredFileIsAWholeJob) {
    for (const char* model : {uls, g3, ruida900}) {
        const std::string bytes = run_job(model, pdf(square_lines() + "35 15 0.3 0.3 re f")).bytes;
        for (size_t size = 0; size < bytes.size(); ++size)
            EXPECT_THROW(decode(model, bytes.substr(0, size)), Error) << model << size;
    }
}

TEST(Decoders, TakeTheirBytesInAnyPieces) {
    struct Adder : Observer {
        void move(Point from, Point to, bool marks, const Tool& /*tool*/) override {
            marked += marks ? distance(from, to) : 0;
        }
        double marked = 0;
    };
    for (const char* model : families) {
        const Settings settings = settings_for(model);
        Adder adder;
        const std::unique_ptr<Decoder> decoder = make_decoder(settings.machine, adder);
        for (const char byte : run_job(model, square_pdf()).bytes)
            decoder->feed({&byte, 1});
        decoder->finish();
        EXPECT_NEAR(adder.marked, 80, 0.1) << model;
    }
}

TEST(Audit, HoldsRawBytesToTheAdministratorsLimits) {
    EXPECT_THAT(error_of([] { decode(uls, uls_file("PD9,9;"), "PowerLimit=24"); }), HasSubstr("PowerLimit"));
    EXPECT_THAT(error_of([] { decode(uls, uls_file("SP1;PD9,9;"), "PowerLimit=99"); }), HasSubstr("panel"));
    for (const std::string& starts :
         {g3_file("PD9,9;") + "ZZZFile0;ZG1;ZED;", std::string("ZZZFile0;PR;SP1;DA5;VS180;PD9,9;ZED;")})
        EXPECT_THAT(error_of([&] { decode(g3, starts, "AllowAutoStart=False"); }), HasSubstr("administrator"));
}

TEST(Time, FollowsFromSpeedAndAcceleration) {
    // At 500 mm/s2, 100 mm/s takes 0.2 s to reach and as long to lose, which adds 0.2 s to a long line.
    EXPECT_NEAR(decode(saur, "S9\nG1F6000\nG1X1000Y0\n").summary.seconds, 10.2, 1e-6);
    EXPECT_NEAR(decode(saur, "S9\nG1F6000\nG1X500Y0\nG1X1000Y0\n").summary.seconds, 10.2, 1e-6);
    EXPECT_NEAR(decode(saur, "S9\nG1F6000\nG1X500Y0\nG1X0Y0\n").summary.seconds, 10.4, 1e-3);
    EXPECT_NEAR(decode(saur, "S9\nG1F6000\nG1X5Y0\n").summary.seconds, 2 * std::sqrt(5.0 / 500), 1e-6);
    const Result dense =
        run_job(expert, pdf(hairlines({polygon({50, 50}, 40, 120)})), "RedSpeed=400 RedAcceleration=4");
    EXPECT_GE(dense.summary.seconds, static_cast<double>(dense.bytes.size()) / 960)
        << "the wire is slower than the knife";
}

TEST(Preview, TellsEngravingFromCutsInBytesFromElsewhere) {
    for (const char* model : lasers) {
        const Result result = decode(model, run_job(model, pdf(square_lines() + "35 15 10 10 re f")).bytes);
        EXPECT_NEAR(result.summary.cut_mm, 80, 0.1) << model;
        EXPECT_TRUE(near(result.burnt_box(), {{35, 15}, {45, 25}}, 0.07)) << model;
    }
}

TEST(Preview, DrawsEachPenInItsColourOnASheetForEachFile) {
    const Settings settings = settings_for(uls);
    Report report;
    const Job job = convert(Pdf{{square_lines(), hairlines({square({0, 0})}, "0 0 1")}}.bytes(), settings, report);
    const PreviewJob preview{job.program.bytes, job.program.sections, settings, job.summary, report.notices()};
    std::string vectors = draw_preview(preview, PictureFormat::Svg);
    std::erase(vectors, ' ');
    EXPECT_THAT(vectors, AllOf(HasSubstr("rgb(100%,0%,0%)"), HasSubstr("rgb(0%,0%,100%)")));
    EXPECT_EQ(draw_preview(preview, PictureFormat::Png).substr(16, 8), std::string("\0\0\x05\x78\0\0\x07\x08", 8))
        << "1400 by 1800";
    EXPECT_THAT(draw_preview(preview, PictureFormat::Pdf), StartsWith("%PDF"));
}

} // namespace burin::test
