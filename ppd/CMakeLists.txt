burin_families(models models)
burin_library(burin_ppd
    SOURCES ppd_reader.cpp ppd_writer.cpp materials/materials.cpp materials/media_types.cpp ${models}
        options/configure.cpp options/job_options.cpp options/listing.cpp options/machine_options.cpp
        options/option.cpp
        options/option_table.cpp options/others.cpp options/pen_options.cpp
        options/rotary.cpp
    PUBLIC burin_common
    PRIVATE PkgConfig::TOML)
burin_program(burin-driver SOURCES cups_driver.cpp PRIVATE burin_ppd)
burin_library(burin_scheduler 
    SOURCES scheduler/account.cpp scheduler/ipp.cpp scheduler/jobs.cpp scheduler/print_job.cpp scheduler/scheduler.cpp
    PUBLIC burin_ppd PRIVATE Cups::Cups)
