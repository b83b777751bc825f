burin_library(burin_decoders
    SOURCES decoders/decoder.cpp decoders/g3v8.cpp decoders/gcc.cpp decoders/gcode.cpp decoders/hpgl.cpp
        decoders/ioline.cpp decoders/uls.cpp audit.cpp motion.cpp sections.cpp
    PUBLIC burin_common)
burin_library(burin_preview SOURCES preview/canvas.cpp preview/marks.cpp preview/preview.cpp preview/sheet.cpp
    PUBLIC burin_decoders PRIVATE PkgConfig::CAIRO)
burin_library(burin_machines
    SOURCES machines/buffered.cpp machines/lasersaur.cpp machines/machine.cpp machines/serial_port.cpp
    PUBLIC burin_decoders Threads::Threads)

# Only the tests need a simulated USB bus, so that an installed Burin does not depend on umockdev.
if(BURIN_TESTS)
    pkg_check_modules(UMOCKDEV REQUIRED IMPORTED_TARGET umockdev-1.0)
    burin_library(burin_usb_port SOURCES machines/usb_port.cpp PUBLIC burin_machines PRIVATE PkgConfig::UMOCKDEV)
endif()
