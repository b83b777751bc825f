burin_library(burin_ppd
    SOURCES configure.cpp job_options.cpp machine_options.cpp materials.cpp models.cpp option.cpp option_table.cpp
        pen_options.cpp ppd_reader.cpp ppd_writer.cpp
    PUBLIC burin_common
    PRIVATE PkgConfig::TOML)
burin_program(burin-driver SOURCES cups_driver.cpp PRIVATE burin_ppd)
burin_library(burin_scheduler SOURCES scheduler.cpp PUBLIC burin_ppd PRIVATE Cups::Cups)
