foreach(part plan encoding uls g3v8 lasersaur gcc ioline)
    add_subdirectory(${part})
endforeach()

burin_library(burin_languages SOURCES languages.cpp PUBLIC burin_uls burin_g3v8 burin_lasersaur burin_gcc burin_ioline)
burin_library(burin_envelope SOURCES envelope.cpp PUBLIC burin_common PRIVATE ZLIB::ZLIB)
burin_library(burin_convert SOURCES cards/lettering.cpp cards/test_cards.cpp convert.cpp
    PUBLIC burin_languages burin_decoders PRIVATE burin_plan burin_rasterizer)
burin_program(burin-filter SOURCES cups_filter.cpp PRIVATE burin_convert burin_envelope burin_ppd burin_preview Cups::Cups)
