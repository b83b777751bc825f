burin_families(descriptions families)
burin_library(burin_common
    SOURCES bit_row.cpp box_index.cpp close_ups.cpp encodings.cpp family.cpp files.cpp geometry.cpp join.cpp json.cpp
        notice.cpp overlay/edges.cpp overlay/exact.cpp overlay/linking.cpp overlay/overlay.cpp
        overlay/slivers.cpp overlay/walk.cpp polygons.cpp process.cpp raster.cpp region.cpp report.cpp row_store.cpp
        segment_index.cpp spool.cpp text.cpp ${descriptions}
    PUBLIC fmt::fmt nlohmann_json::nlohmann_json Threads::Threads
    PRIVATE Boost::headers PkgConfig::CLIPPER)
