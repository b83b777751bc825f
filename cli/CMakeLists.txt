burin_program(burin
    SOURCES ctrl_c.cpp doctor.cpp jobs.cpp listings.cpp machine.cpp main.cpp materials.cpp notify.cpp print.cpp
        queues.cpp reference.cpp serve.cpp simulate.cpp stop.cpp target.cpp terminal.cpp
    PRIVATE burin_convert burin_links burin_machines burin_ppd burin_preview burin_scheduler burin_workshop
        CLI11::CLI11 PkgConfig::NOTIFY)
