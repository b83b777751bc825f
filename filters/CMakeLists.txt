add_subdirectory(audit)
add_subdirectory(plan)

# Every other folder is a language, or what the languages share.
file(GLOB languages CONFIGURE_DEPENDS */*.cpp)
list(FILTER languages EXCLUDE REGEX "/filters/(audit|cards|plan)/[^/]*$")
burin_library(burin_languages SOURCES languages.cpp ${languages} PUBLIC burin_common)
burin_library(burin_envelope SOURCES envelope.cpp PUBLIC burin_common PRIVATE ZLIB::ZLIB)
burin_library(burin_convert SOURCES cards/lettering.cpp cards/test_cards.cpp convert.cpp doses.cpp figures.cpp
    printed.cpp
    PUBLIC burin_languages burin_audit PRIVATE burin_plan burin_ppd burin_rasterizer)
burin_program(burin-filter SOURCES cups_filter.cpp PRIVATE burin_convert burin_envelope burin_ppd burin_preview Cups::Cups)
