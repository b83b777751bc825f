burin_families(models models)
burin_library(burin_ppd
    SOURCES ppd_reader.cpp ppd_writer.cpp materials/materials.cpp ${models}
        options/configure.cpp options/job_options.cpp options/machine_options.cpp options/option.cpp
        options/option_table.cpp options/pen_options.cpp
    PUBLIC burin_common
    PRIVATE PkgConfig::TOML)
burin_program(burin-driver SOURCES cups_driver.cpp PRIVATE burin_ppd)
burin_library(burin_scheduler SOURCES scheduler/ipp.cpp scheduler/jobs.cpp scheduler/scheduler.cpp
    PUBLIC burin_ppd PRIVATE Cups::Cups)
