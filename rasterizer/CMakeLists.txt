burin_sources(sources .)
burin_library(burin_rasterizer
    SOURCES ${sources}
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
