#include "common/messages/error.h"
#include "common/messages/text.h"
#include "common/system/files.h"
#include "common/system/process.h"
#include "tests/benchmarks/crowds.h"
#include "tests/support/drawings.h"
#include "tests/support/programs.h"

#include <nlohmann/json.hpp>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// Whole processes, side by side in one run: burin-benchmark [SEED]
namespace burin::test {
namespace {

struct Cost {
    double seconds = 0;
    double megabytes = 0;
};

Cost cost_of(const Words& words) {
    const auto start = std::chrono::steady_clock::now();
    int status = 0;
    rusage usage{};
    if (wait4(start_program(words, "/dev/null"), &status, 0, &usage) < 0 || status != 0)
        throw Error("system"_code, "This failed: {}", joined(words, " "));
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
}

/// The two take turns, and each is judged by its median of five.
void compare(const std::string& work, const Words& ours, const std::string& against, const Words& theirs) {
    std::array<std::vector<Cost>, 2> costs;
    for (int round = 0; round < 5; ++round) {
        costs[0].push_back(cost_of(ours));
        costs[1].push_back(cost_of(theirs));
    }
    for (std::vector<Cost>& each : costs)
        std::ranges::sort(each, {}, &Cost::seconds);
    const Cost a = costs[0][2];
    const Cost b = costs[1][2];
    fmt::print("| {} | {:.2f} s, {:.0f} MB | {} | {:.2f} s, {:.0f} MB | {:.2f} |\n", work, a.seconds, a.megabytes,
               against, b.seconds, b.megabytes, a.seconds / b.seconds);
}

std::string as_svg(const Paths& paths) {
    std::string text =
        "<svg xmlns='http://www.w3.org/2000/svg' width='600mm' height='300mm' viewBox='0 0 600 300'>";
    for (const Path& path : paths) {
        text += "<polyline fill='none' stroke='red' stroke-width='0.02' points='";
        for (const Point point : path)
            text += fmt::format("{:.4f},{:.4f} ", point.x, point.y);
        text += "'/>";
    }
    return text + "</svg>";
}

/// In a process of its own, because a child's peak memory starts from its parent's.
void make_drawings(const std::filesystem::path& folder, unsigned seed) {
    if (fork() != 0) {
        wait(nullptr);
        return;
    }
    for (const size_t times : {1, 10}) {
        write_file(folder / fmt::format("parts{}.pdf", times),
                   pdf(hairlines(sheet_of_parts(800 * times, seed)), {600, 300}));
        write_file(folder / fmt::format("strokes{}.pdf", times),
                   pdf(hairlines(scattered_strokes(5000 * times, seed)), {600, 300}));
    }
    write_file(folder / "parts.svg", as_svg(sheet_of_parts(800, seed)));
    write_file(folder / "strokes.svg", as_svg(scattered_strokes(5000, seed)));
    write_file(folder / "frame-open.pdf", pdf("30 30 280 280 re 31 31 278 278 re f*", {400, 330}));
    write_file(folder / "frame-filled.pdf", pdf("30 30 280 280 re f", {400, 330}));
    for (const Crowd& crowd : crowds())
        for (const int times : {1, 10})
            write_file(folder / fmt::format("{}{}.pdf", crowd.name, times), crowd.draw(crowd.count * times));
    Random grain(seed);
    const auto lightness = [&](int x, int y) {
        return 127 + 90 * std::sin(x / 97.0) * std::cos(y / 71.0) + 25 * std::sin((x + y) / 13.0) +
               grain.between(-6, 6);
    };
    write_file(folder / "photo.pdf", pdf_of_image(2400, 1600, lightness, {{30, 20}, {870, 580}}, {900, 600}));
    _exit(0);
}

/// By Burin's own estimate, so it is the same on any computer.
void compare_machine_time(const std::string& burin, const std::string& photograph, const std::string& frame) {
    const auto figures = [&](const char* model, const std::string& file, const char* option) {
        return nlohmann::json::parse(run({{burin, "preview", "-m", model, "--json", "-o", option, file}}).output)
            .at("seconds")
            .get<double>();
    };
    const auto row = [](std::string_view work, double seconds, std::string_view against, double other) {
        fmt::print("| {} | {:.1f} min | {} | {:.1f} min | {:.2f} |\n", work, seconds / 60, against, other / 60,
                   seconds / other);
    };
    fmt::print("\n| Work | Machine time | Against | Its time | Ratio |\n|---|---|---|---|---|\n");
    row("examples/box.svg on a ULS", figures("uls-x660", photograph, "Halftone=Auto"), "`FloydSteinberg`",
        figures("uls-x660", photograph, "Halftone=FloydSteinberg"));
    for (const char* model : {"uls-x660", "g3v8-600x400"})
        row(fmt::format("a 280 mm frame on {}", model), figures(model, frame + "-open.pdf", "ScanAxis=X"),
            "the square filled", figures(model, frame + "-filled.pdf", "ScanAxis=X"));
}

void benchmark(const std::string& burin, unsigned seed) {
    const TemporaryFolder folder;
    make_drawings(folder.path(), seed);
    const auto file = [&](const std::string& name) { return (folder.path() / (name + ".pdf")).string(); };
    const auto cuts = [&](const std::string& name) {
        return Words{burin, "convert", "-m", "uls-m360", file(name)};
    };
    fmt::print("| Work | Burin | Against | Its cost | Ratio of times |\n|---|---|---|---|---|\n");
    compare("parts to ULS", cuts("parts1"), "`pdftocairo -svg`",
            {"pdftocairo", "-svg", file("parts1"), folder.path() / "out.svg"});
    for (const std::string name : {"parts", "strokes"})
        compare(name + " as SVG", {burin, "convert", "-m", "uls-m360", folder.path() / (name + ".svg")}, "as PDF",
                cuts(name + "1"));
    for (const std::string name : {"parts", "strokes"})
        compare("ten times the " + name, cuts(name + "10"), name, cuts(name + "1"));
    for (const Crowd& crowd : crowds()) {
        const auto words = [&](const char* times) {
            return Words{burin, "convert", "-m", crowd.model, file(crowd.name + times)};
        };
        compare("ten times the " + crowd.name, words("10"), crowd.name, words("1"));
    }
    for (const std::string dpi : {"500", "1000"}) {
        const Words engrave{burin,        "convert",           "-m", "g3v8-900x600",
                            "-o",         "Resolution=" + dpi, "-o", "Halftone=FloydSteinberg",
                            file("photo")};
        compare("photograph to G3Version8, " + dpi + " dpi", engrave, "`pdftoppm -mono`",
                {"pdftoppm", "-mono", "-r", dpi, file("photo")});
        compare("the same", engrave, "`gs -sDEVICE=ppmraw`",
                {"gs", "-q", "-o", "/dev/null", "-sDEVICE=ppmraw", "-r" + dpi, file("photo")});
    }
    fmt::print("\n| Drawing | Travel as drawn | Travel planned | ULS bytes |\n|---|---|---|---|\n");
    for (const std::string name : {"parts", "strokes"}) {
        const auto figures = [&](const char* order) {
            return nlohmann::json::parse(
                run({{burin, "preview", "-m", "uls-m360", "--json", "-o", order, file(name + "1")}}).output);
        };
        const nlohmann::json planned = figures("CutOrder=Optimized");
        fmt::print("| {} | {:.0f} mm | {:.0f} mm | {} |\n", name,
                   figures("CutOrder=Drawing").at("travel_mm").get<double>(), planned.at("travel_mm").get<double>(),
                   planned.at("bytes").get<int64_t>());
    }
    compare_machine_time(burin, BURIN_SOURCE "/examples/box.svg", folder.path() / "frame");
}

} // namespace
} // namespace burin::test

int main(int argc, char** argv) try {
    const auto seed = argc > 1 ? burin::parse_integer(argv[1]) : 1;
    burin::test::benchmark(std::filesystem::read_symlink("/proc/self/exe").replace_filename("burin"),
                           static_cast<unsigned>(seed.value_or(1)));
    return 0;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
}
