#pragma once

#include "rasterizer/scene/scene.h"

#include <span>

// DXF's syntax: tags of a group code and a value, as lines of text or in binary.
namespace burin::dxf {

struct Tag {
    int code = 0;
    std::string_view text; ///< In the file's own encoding.
    double value = 0;      ///< For a code that takes a number; not a number if the file's is none.

    /// Refuses a value that is not a number.
    double number() const;
    int integer() const;
};

/// An entity, a table entry or a header variable, with its tags in the order of the file.
struct Record {
    std::string_view type;
    std::vector<Tag> tags;

    const Tag* find(int code) const;
    double number(int code, double otherwise = 0) const;
    int integer(int code, int otherwise = 0) const;
    std::string_view text(int code) const;
    /// From this code and the one that is 10 higher.
    Point point(int code) const { return {number(code), number(code + 10)}; }
};

/// The sections that say what is drawn.
struct Sections {
    std::vector<Record> header, tables, blocks, entities;
};

bool looks_like_dxf(std::string_view bytes);
/// The records refer to `bytes`. Refuses a file that stops within a section.
Sections read_sections(std::string_view bytes, Budget& budget);

[[noreturn]] void fail_damaged(std::string_view cause);

} // namespace burin::dxf
