burin_program(burin
    SOURCES doctor.cpp jobs.cpp listings.cpp machine.cpp main.cpp materials.cpp queues.cpp reference.cpp simulate.cpp
        stop.cpp target.cpp terminal.cpp
    PRIVATE burin_convert burin_links burin_machines burin_ppd burin_preview burin_scheduler CLI11::CLI11
        nlohmann_json::nlohmann_json)
