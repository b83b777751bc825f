burin_library(burin_g3v8 SOURCES codes.cpp controls.cpp encoder.cpp sweep.cpp PUBLIC burin_encoding)
