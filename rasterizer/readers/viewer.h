#pragma once

#include "rasterizer/scene/scene.h"

namespace poppler {
class document;
}

namespace burin {

struct Word {
    std::string text;
    Box box; ///< As a share of the page's width and height.
    bool sideways = false;
};

/// A PDF as a viewer has it, through poppler's stable interface and its own renderer. It shares nothing with the
/// way that Burin reads a page, so its picture is a witness of that.
class Viewer {
public:
    /// The bytes must outlive it.
    explicit Viewer(std::string_view pdf);
    Viewer(const Viewer&) = delete;
    Viewer& operator=(const Viewer&) = delete;
    ~Viewer();

    DocumentFacts facts() const;
    std::vector<Word> words(int page) const;
    /// `part` is a share of the page, and `pixels` the picture's longer side.
    std::shared_ptr<const Image> picture(int page, int pixels, const Box& part = {{0, 0}, {1, 1}}) const;

private:
    std::unique_ptr<poppler::document> document_;
};

} // namespace burin
