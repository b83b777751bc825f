burin_sources(sources materials models options)
burin_library(burin_ppd SOURCES ppd_reader.cpp ppd_writer.cpp ${sources} PUBLIC burin_common PRIVATE PkgConfig::TOML)
burin_program(burin-driver SOURCES cups_driver.cpp PRIVATE burin_ppd)
