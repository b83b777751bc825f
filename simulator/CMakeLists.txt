burin_families(decoders decoders)
burin_library(burin_decoders SOURCES audit.cpp footprint.cpp motion.cpp sections.cpp summary.cpp ${decoders}
    PUBLIC burin_common)
burin_library(burin_preview SOURCES preview/canvas.cpp preview/marks.cpp preview/playback.cpp preview/preview.cpp
    preview/sheet.cpp
    PUBLIC burin_decoders PRIVATE PkgConfig::CAIRO)
burin_families(machines machines)
burin_library(burin_machines SOURCES ports/network_port.cpp ports/serial_port.cpp ${machines}
    PUBLIC burin_decoders Threads::Threads)

# Only the tests need a simulated USB bus, so that an installed Burin does not depend on umockdev.
if(BURIN_TESTS)
    pkg_check_modules(UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0)
    burin_library(burin_usb_port SOURCES ports/usb_port.cpp PUBLIC burin_machines PRIVATE PkgConfig::UMOCKDEV)
endif()
