burin_sources(preview preview)
burin_library(burin_preview SOURCES ${preview} PUBLIC burin_audit PRIVATE PkgConfig::CAIRO)
burin_sources(machines machines)
burin_library(burin_machines SOURCES ports/network_port.cpp ports/serial_port.cpp ${machines}
    PUBLIC burin_audit Threads::Threads)

# Only the tests need a simulated USB bus, so that an installed Burin does not depend on umockdev.
if(BURIN_TESTS)
    pkg_check_modules(UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0)
    burin_library(burin_usb_port SOURCES ports/usb_port.cpp PUBLIC burin_machines PRIVATE PkgConfig::UMOCKDEV)
endif()
