burin_families(senders senders)
burin_library(burin_links
    SOURCES connection.cpp console.cpp delivery.cpp device_lock.cpp device_uri.cpp privileges.cpp serial.cpp signals.cpp
        usb.cpp usb_link.cpp ${senders}
    PUBLIC burin_decoders burin_languages PRIVATE PkgConfig::USB)

burin_library(burin_backend
    SOURCES cups/backend.cpp cups/journal.cpp cups/preview.cpp cups/queued_job.cpp cups/witness.cpp
    PUBLIC burin_links PRIVATE burin_envelope burin_ppd Cups::Cups)
foreach(scheme serial usb preview)
    burin_program(burin-${scheme} SOURCES cups/main.cpp PRIVATE burin_backend)
    target_compile_definitions(burin-${scheme} PRIVATE BURIN_SCHEME="burin-${scheme}")
endforeach()
