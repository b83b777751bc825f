#include "filters/cards/lettering.h"

#include "common/messages/text.h"

#include <map>

namespace burin {
namespace {

constexpr double glyph_height = 6;
constexpr double advance = 6;
constexpr double spacing = 2;

/// Strokes on a grid 4 wide and 6 high, as pairs of digits: X, then Y downwards. No stroke closes, so that a knife
/// cuts nothing loose.
const std::map<char, std::string_view>& glyphs() {
    static const std::map<char, std::string_view> all{{'0', "3041453616050110"},
                                                      {'1', "112026"},
                                                      {'2', "01103041420646"},
                                                      {'3', "0110304142334445361605 2333"},
                                                      {'4', "100444 3236"},
                                                      {'5', "4000023243453606"},
                                                      {'6', "30100105163645443313"},
                                                      {'7', "004016"},
                                                      {'8', "13020110304142 1333 3344453616050413"},
                                                      {'9', "16364541301001021333"},
                                                      {'.', "2526"},
                                                      {'-', "0343"},
                                                      {'/', "0640"},
                                                      {'%', "0640 00101101 35454636"},
                                                      {'a', "062046 1434"},
                                                      {'b', "060030414233 133344453616"},
                                                      {'c', "4130100105163645"},
                                                      {'d', "060030414536 1636"},
                                                      {'e', "40000646 0333"},
                                                      {'f', "400006 0333"},
                                                      {'g', "41301001051636454323"},
                                                      {'h', "0006 4046 0343"},
                                                      {'i', "2026 1030 1636"},
                                                      {'j', "4045361605"},
                                                      {'k', "0006 400346"},
                                                      {'l', "000646"},
                                                      {'m', "0600234046"},
                                                      {'n', "06004640"},
                                                      {'o', "3041453616050110"},
                                                      {'p', "06003041423313"},
                                                      {'q', "3041453616050110 2446"},
                                                      {'r', "06003041423313 2346"},
                                                      {'s', "413010010213334445361605"},
                                                      {'t', "0040 2026"},
                                                      {'u', "000516364540"},
                                                      {'v', "002640"},
                                                      {'w', "0016233640"},
                                                      {'x', "0046 0640"},
                                                      {'y', "002340 2326"},
                                                      {'z', "00400646"}};
    return all;
}

} // namespace

Paths lettering(std::string_view text, Point at, double height) {
    const double scale = height / glyph_height;
    Paths strokes;
    for (const char letter : lower_case(text)) {
        if (letter != ' ')
            for (const std::string& digits : split(glyphs().at(letter), ' ')) {
                Path& stroke = strokes.emplace_back();
                for (size_t i = 0; i + 1 < digits.size(); i += 2)
                    stroke.push_back(
                        at + Point{static_cast<double>(digits[i] - '0'), static_cast<double>(digits[i + 1] - '0')} *
                                 scale);
            }
        at.x += advance * scale;
    }
    return strokes;
}

double lettering_width(std::string_view text, double height) {
    return (static_cast<double>(text.size()) * advance - spacing) * height / glyph_height;
}

} // namespace burin
