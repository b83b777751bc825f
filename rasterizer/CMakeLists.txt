burin_library(burin_rasterizer
    SOURCES
        diffusion.cpp document.cpp engraver.cpp halftone.cpp layers.cpp line_screen.cpp painter.cpp
        round_numbers.cpp sampler.cpp
        scene.cpp sketch.cpp stamp.cpp viewer.cpp
        dxf/curves.cpp dxf/findings.cpp dxf/reader.cpp dxf/records.cpp dxf/shapes.cpp dxf/tables.cpp dxf/text.cpp
        dxf/typeface.cpp dxf/units.cpp
        formats/fonts.cpp formats/foreign.cpp formats/inflate.cpp formats/jpeg.cpp formats/photo.cpp formats/png.cpp
        formats/postscript.cpp
        pdf/complaints.cpp pdf/device.cpp pdf/glyphs.cpp pdf/images.cpp pdf/layers.cpp pdf/reader.cpp
        pdf/recorder.cpp pdf/state.cpp
        printouts/dialogs.cpp printouts/headers.cpp printouts/sheets.cpp
        separation/centre_lines.cpp separation/colours.cpp separation/covers.cpp separation/cures.cpp
        separation/cut_lines.cpp separation/doubts.cpp separation/line_work.cpp separation/loops.cpp
        separation/mask_view.cpp
        separation/marks.cpp separation/negative.cpp separation/omissions.cpp separation/outlines.cpp
        separation/page_edge.cpp separation/separation.cpp separation/welder.cpp
        svg/figure.cpp svg/images.cpp svg/inspection.cpp svg/lettering.cpp svg/librsvg.cpp svg/reader.cpp
        svg/repairs.cpp svg/selector.cpp svg/size.cpp svg/stand_ins.cpp svg/strokes.cpp svg/style.cpp svg/values.cpp
        svg/xml.cpp
    PUBLIC burin_common
    PRIVATE JPEG::JPEG LibXml2::LibXml2 PNG::PNG ZLIB::ZLIB PkgConfig::CAIRO PkgConfig::EXIF
        PkgConfig::FONTCONFIG PkgConfig::POPPLER PkgConfig::POPPLER_CPP PkgConfig::RSVG)

# poppler's core interface changes between releases, so its headers are asked what they have.
function(define_if_poppler_has name header text)
    file(STRINGS ${POPPLER_INCLUDEDIR}/poppler/${header} lines REGEX ${text})
    if(lines)
        target_compile_definitions(burin_rasterizer PRIVATE ${name})
    endif()
endfunction()
define_if_poppler_has(POPPLER_HAS_UTF8_TEXT UTF.h TextStringToUtf8)
define_if_poppler_has(POPPLER_PASSES_FORM_OBJECT OutputDev.h "beginForm.Object")
# poppler does not export the type information that this one check of UBSan needs.
if(BURIN_SANITIZE OR BURIN_FUZZ)
    target_compile_options(burin_rasterizer PRIVATE -fno-sanitize=vptr)
endif()
