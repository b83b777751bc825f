burin_library(burin_lasersaur SOURCES controls.cpp encoder.cpp wire.cpp PUBLIC burin_encoding)
