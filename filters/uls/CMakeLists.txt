burin_library(burin_uls SOURCES uls.cpp PUBLIC burin_encoding)
