burin_library(burin_gcc SOURCES controls.cpp encoder.cpp PUBLIC burin_encoding)
