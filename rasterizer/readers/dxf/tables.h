#pragma once

#include "rasterizer/readers/dxf/records.h"

#include <map>

namespace burin::dxf {

struct Layer {
    std::string name;
    Rgb colour;
    std::string line_type;
    bool off = false;    ///< Or not plotted. That hides what is on the layer.
    bool frozen = false; ///< That hides the whole of a block that is inserted on the layer too.
};

struct Block {
    const Record* head = nullptr;
    std::span<const Record> entities;
};

/// What the entities of a file refer to by name. Names ignore case.
class Tables {
public:
    explicit Tables(const Sections& sections);

    /// A header variable, such as $INSUNITS. It has no tags if the file lacks it.
    const Record& variable(std::string_view name) const;
    /// A layer that the file uses without defining it is a plain one.
    const Layer& layer(std::string_view name);
    const Block* block(std::string_view name) const;
    /// The lengths of the dashes and gaps in turn; none for a solid line.
    std::vector<double> dashes(std::string_view line_type) const;
    /// The name of a text style's font, without a file's ending.
    std::string font(std::string_view style) const;
    /// Text of the file, as UTF-8.
    std::string decoded(std::string_view text) const;

private:
    const std::vector<Record>& header_;
    std::string code_page_;
    std::map<std::string, Layer> layers_;
    std::map<std::string, Block> blocks_;
    std::map<std::string, const Record*> line_types_;
    std::map<std::string, const Record*> styles_;
};

inline constexpr int by_block = 0;
inline constexpr int by_layer = 256;

/// The record's true colour, or else that of its index. CAD draws white on black, so white is ink.
Rgb colour_of(const Record& record);

} // namespace burin::dxf
