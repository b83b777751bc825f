find_package(GTest REQUIRED)
include(GoogleTest)
pkg_check_modules(CLIPPER REQUIRED IMPORTED_TARGET polyclipping)
set(BURIN_RELEASE_BUILD ${PROJECT_BINARY_DIR} CACHE PATH "A build without sanitizers, for memory limits and the package")
set(BURIN_SAMPLES ${PROJECT_SOURCE_DIR}/../shared/samples CACHE PATH "Other people's drawings; their test skips without them")

add_library(burin_test_inputs STATIC support/drawings.cpp support/programs.cpp)
target_compile_definitions(burin_test_inputs PUBLIC BURIN_BIN="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
target_include_directories(burin_test_inputs PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(burin_test_inputs PUBLIC burin_common PRIVATE ZLIB::ZLIB JPEG::JPEG)

add_library(burin_test_support STATIC support/host.cpp support/jobs.cpp support/material.cpp support/workshop.cpp)
target_link_libraries(burin_test_support PUBLIC burin_test_inputs burin_convert burin_ppd burin_usb_port GTest::gmock
    PRIVATE Cups::Cups)
find_library(FAKETIME libfaketime.so.1 PATH_SUFFIXES faketime REQUIRED)
target_compile_definitions(burin_test_support PUBLIC
    BURIN_SOURCE="${PROJECT_SOURCE_DIR}" BURIN_FAKETIME="${FAKETIME}"
    BURIN_RELEASE_BIN="${BURIN_RELEASE_BUILD}/bin" BURIN_SAMPLES="${BURIN_SAMPLES}")

# Under the sanitizers, optimising takes longer than it saves, but for the code that works through a whole job.
if(BURIN_SANITIZE)
    foreach(library audit common geometry languages plan ppd rasterizer system test_support)
        target_compile_options(burin_${library} PRIVATE -O1)
    endforeach()
endif()

function(burin_tests target)
    list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    add_executable(${target} ${sources})
    target_link_libraries(${target} PRIVATE burin_test_support burin_envelope burin_links burin_plan burin_preview
        burin_rasterizer GTest::gmock_main nlohmann_json::nlohmann_json)
    add_dependencies(${target} burin burin-driver burin-filter burin-preview burin-serial burin-usb
        burin-lpd burin-udp)
    gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES TIMEOUT 900
        ENVIRONMENT LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/known_leaks:print_suppressions=0)
endfunction()

# The longest tests come first, so that they do not end alone.
burin_tests(system_tests system cli)
burin_tests(reading_tests common ppd rasterizer)
target_link_libraries(reading_tests PRIVATE PkgConfig::CLIPPER)
burin_tests(writing_tests filters simulator backends)

add_executable(burin-benchmark benchmarks/benchmark.cpp benchmarks/crowds.cpp)
target_compile_definitions(burin-benchmark PRIVATE BURIN_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(burin-benchmark PRIVATE burin_test_inputs nlohmann_json::nlohmann_json)
add_dependencies(burin-benchmark burin)
add_executable(burin-arranging benchmarks/arrange.cpp)
target_link_libraries(burin-arranging PRIVATE burin_test_support burin_plan burin_rasterizer)

foreach(name notifications page page_guards page_running print_dialog suspend web_interface)
    add_test(NAME Desktop.${name} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/desktop/${name}.py ${BURIN_RELEASE_BUILD}/bin)
    set_tests_properties(Desktop.${name} PROPERTIES LABELS desktop TIMEOUT 300 RUN_SERIAL ON)
endforeach()
add_test(NAME Dxf.AgreesWithEzdxf COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/witnesses/ezdxf_agrees.py ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_test(NAME Parts.AgreeWithShapely COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/witnesses/shapely_agrees.py ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
add_test(NAME Package COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installed/package ${BURIN_RELEASE_BUILD})
set_tests_properties(Package PROPERTIES LABELS package TIMEOUT 600)

function(burin_installed_test name script)
    add_test(NAME Installed.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installed/scratch-system
        /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/installed/${script} ${ARGN})
    set_tests_properties(Installed.${name} PROPERTIES LABELS package TIMEOUT 600 SKIP_RETURN_CODE 77)
endfunction()
foreach(way package cmake)
    burin_installed_test(prints_by_${way} prints.py ${way} ${BURIN_RELEASE_BUILD})
endforeach()
foreach(release 0.1 0.2)
    burin_installed_test(upgrades_from_${release} upgrade.py ${BURIN_RELEASE_BUILD}
        ${CMAKE_CURRENT_SOURCE_DIR}/fixtures/release-${release}/stored.tar.xz)
endforeach()

add_custom_target(tests)
add_dependencies(tests system_tests reading_tests writing_tests)

# Each header must compile by itself. Most are shown to by the source file that begins with them.
if(NOT CMAKE_UNITY_BUILD)
    file(GLOB_RECURSE headers RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.h)
    list(FILTER headers EXCLUDE REGEX "^build")
    add_library(burin_headers OBJECT)
    foreach(header ${headers})
        string(REGEX REPLACE "h$" cpp source ${PROJECT_SOURCE_DIR}/${header})
        set(first_line "")
        if(EXISTS ${source})
            file(STRINGS ${source} first_line LIMIT_COUNT 1)
        endif()
        if(NOT first_line STREQUAL "#include \"${header}\"")
            file(CONFIGURE OUTPUT headers/${header}.cpp CONTENT "#include \"${header}\"\n")
            target_sources(burin_headers PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/headers/${header}.cpp)
        endif()
    endforeach()
    target_link_libraries(burin_headers PRIVATE burin_test_support LibXml2::LibXml2 PkgConfig::CAIRO PkgConfig::POPPLER
        PkgConfig::USB)
endif()

if(BURIN_FUZZ)
    add_executable(burin-fuzz fuzz/fuzz.cpp)
    target_link_libraries(burin-fuzz PRIVATE burin_convert burin_envelope burin_links burin_machines burin_ppd
        burin_rasterizer LibXml2::LibXml2)
    add_dependencies(tests burin-fuzz)
    foreach(library audit common envelope geometry languages links machines ppd rasterizer system)
        target_compile_options(burin_${library} PRIVATE -fsanitize=fuzzer-no-link)
    endforeach()
    target_link_options(burin-fuzz PRIVATE -fsanitize=fuzzer)
    foreach(parser decoders replies options uris materials envelopes dxf svg)
        add_test(NAME Fuzz.${parser} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/run ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${parser})
        set_tests_properties(Fuzz.${parser} PROPERTIES
            ENVIRONMENT LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/known_leaks:print_suppressions=0)
    endforeach()
endif()
