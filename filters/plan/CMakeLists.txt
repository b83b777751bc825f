burin_sources(sources .)
burin_library(burin_plan SOURCES ${sources} PUBLIC burin_common)
