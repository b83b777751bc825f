burin_sources(helpers messages system)
burin_library(burin_system SOURCES ${helpers} PUBLIC fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)

burin_sources(geometry geometry)
burin_library(burin_geometry SOURCES ${geometry} PUBLIC burin_system PRIVATE Boost::headers)

burin_sources(types families job)
burin_library(burin_common SOURCES ${types} PUBLIC burin_geometry)
