burin_library(burin_ioline SOURCES controls.cpp encoder.cpp iols.cpp PUBLIC burin_encoding)
