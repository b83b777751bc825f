burin_sources(senders senders)
burin_library(burin_state_files SOURCES state_files.cpp PUBLIC burin_system)
burin_program(burin-records SOURCES records_main.cpp PRIVATE burin_state_files)
burin_library(burin_links
    SOURCES adapter.cpp connection.cpp console.cpp delivery.cpp device_lock.cpp device_record.cpp device_uri.cpp
        inhibitor.cpp known_queues.cpp network.cpp privileges.cpp serial.cpp serial_link.cpp signals.cpp
        state_folder.cpp stop_line.cpp usb.cpp usb_link.cpp ${senders}
    PUBLIC burin_audit burin_languages
    PRIVATE burin_state_files PkgConfig::SYSTEMD PkgConfig::USB nlohmann_json::nlohmann_json)

burin_sources(scheduler scheduler)
burin_library(burin_scheduler SOURCES ${scheduler} PUBLIC burin_ppd PRIVATE Cups::Cups)

burin_library(burin_backend
    SOURCES cups/account_keeper.cpp cups/backend.cpp cups/detached_sender.cpp cups/journal.cpp cups/preview.cpp
        cups/queued_job.cpp cups/release.cpp cups/rerun.cpp
    PUBLIC burin_links PRIVATE burin_envelope burin_scheduler Cups::Cups Threads::Threads)
foreach(scheme serial usb lpd udp preview)
    burin_program(burin-${scheme} SOURCES cups/main.cpp PRIVATE burin_backend)
    target_compile_definitions(burin-${scheme} PRIVATE BURIN_SCHEME="burin-${scheme}")
endforeach()
