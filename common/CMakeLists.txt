burin_families(descriptions families)
burin_library(burin_common
    SOURCES bit_row.cpp box_index.cpp close_ups.cpp encodings.cpp family.cpp files.cpp geometry.cpp join.cpp json.cpp
        notice.cpp plain_rings.cpp polygons.cpp process.cpp raster.cpp region.cpp report.cpp row_store.cpp
        segment_index.cpp spool.cpp text.cpp ${descriptions}
    PUBLIC fmt::fmt nlohmann_json::nlohmann_json
    PRIVATE Boost::headers PkgConfig::CLIPPER)
