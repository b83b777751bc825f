burin_library(burin_encoding SOURCES control.cpp grid.cpp hpgl.cpp program.cpp PUBLIC burin_common)
