# This must not link the languages: a check that shared their code would share their mistakes.
burin_sources(sources .)
burin_library(burin_audit SOURCES ${sources} PUBLIC burin_common)
