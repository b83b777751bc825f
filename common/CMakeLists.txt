burin_library(burin_common
    SOURCES box_index.cpp files.cpp geometry.cpp notice.cpp polygons.cpp process.cpp raster.cpp region.cpp report.cpp
        spool.cpp text.cpp
    PUBLIC fmt::fmt
    PRIVATE Boost::headers PkgConfig::CLIPPER)
