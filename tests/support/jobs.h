#pragma once

#include "common/messages/error.h"
#include "common/messages/text.h"
#include "filters/convert.h"
#include "ppd/options/option.h"
#include "tests/support/drawings.h"

#include <gmock/gmock.h>

// Runs a drawing through the whole conversion, and looks at what the decoder makes of the bytes.
namespace burin::test {

using testing::AllOf;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

inline constexpr const char* uls = "uls-x660";
inline constexpr const char* g3 = "g3v8-600x400";
inline constexpr const char* saur = "lasersaur";
inline constexpr const char* expert = "gcc-expert24";
inline constexpr const char* io30 = "ioline-30";
inline constexpr const char* diode = "grbl-400x400";
inline constexpr const char* legend = "epilog-legend-36ext";
inline constexpr const char* ruida900 = "ruida-900x600";
inline constexpr const char* vinyl = "hpgl-600";
inline constexpr std::array lasers{uls, g3, saur, diode, legend, ruida900};
inline constexpr std::array knives{expert, io30, vinyl};
inline constexpr std::array families{uls, g3, saur, expert, io30, diode, legend, ruida900, vinyl};

/// A little more than the coarsest step of a machine.
inline constexpr double one_step = 0.032;

/// An unbroken stretch with the tool on.
struct Trace {
    Path path;
    Tool tool;
};

struct Result {
    std::string bytes;
    std::string warnings;
    Summary summary;
    std::vector<Trace> cuts;
    std::vector<Trace> burns; ///< Each run of engraved dots.
    Point head;               ///< Where it ends.
    double pitch = 0;
    std::vector<Notice> notices;
    std::vector<Page> pages;

    /// The codes of the notices at this level, with spaces between.
    std::string codes(Level level) const;
    std::string doubts() const { return codes(Level::Doubt); }
    PerPen<double> cut_by_pen() const;

    Paths paths() const;
    Box cut_box() const { return bounds(paths()); }
    /// Around the burnt dots, with their width.
    Box burnt_box() const;
    /// In mm², within `area`.
    double burnt_area(const Box& area = {{-1e9, -1e9}, {1e9, 1e9}}) const;
    double coverage(const Box& area) const { return burnt_area(area) / (area.width() * area.height()); }
};

/// `options` are "Name=value Name=value".
Settings settings_for(std::string_view model, const std::string& options = "");
Result run_job(std::string_view model, const std::string& document, const std::string& options = "");
Result result_of(Job job, const Settings& settings);
Result decode(std::string_view model, std::string_view bytes, const std::string& options = "");

/// The notices of a job, whether it is refused or not, gravest first.
std::vector<Notice> notices_of(std::string_view model, const std::string& document, const std::string& options = "",
                               const OptionValues& defaults = {});
/// A file under tests/fixtures.
std::string fixture(const std::string& name);

/// The text of the Error that `work` throws; fails the test if there is none.
std::string error_of(const std::function<void()>& work);
std::string refusal(std::string_view model, const std::string& document, const std::string& options = "");

testing::AssertionResult near(const Box& found, const Box& wanted, double tolerance = one_step);
double distance_to(Point point, const Paths& paths);
/// The furthest that any point along `some` is from `others`.
double furthest(const Paths& some, const Paths& others);
size_t count_of(std::string_view text, std::string_view part);
/// Fails the test if there is no `part`.
std::string replaced(std::string text, std::string_view part, std::string_view with);

/// A red 20 mm square at 30, 10.
std::string square_lines();
std::string square_pdf();
inline constexpr Box square_box{{30, 10}, {50, 30}};

} // namespace burin::test
