# Fused multiply-add rounds differently, and the same drawing must give the same bytes on every processor.
add_compile_options(-ffp-contract=off -fno-math-errno -fstack-protector-strong)
add_link_options(LINKER:-z,relro,-z,now)
add_compile_definitions(BURIN_VERSION="${PROJECT_VERSION}")
if(BURIN_SANITIZE OR BURIN_FUZZ)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()
if(BURIN_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(burin_configure target)
    cmake_parse_arguments(ARG "" "" "PUBLIC;PRIVATE" ${ARGN})
    target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(${target} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
        -Wno-missing-field-initializers $<$<BOOL:${BURIN_WERROR}>:-Werror>
        # GCC 12 reports overlaps that cannot happen in std::string concatenation (GCC bug 105329).
        $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endfunction()

# burin_library(NAME SOURCES ... [PUBLIC ...] [PRIVATE ...]), and the same for a program.
function(burin_library target)
    cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
    add_library(${target} STATIC ${ARG_SOURCES})
    burin_configure(${target} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

function(burin_program target)
    cmake_parse_arguments(ARG "" "" "SOURCES;PRIVATE" ${ARGN})
    add_executable(${target} ${ARG_SOURCES})
    burin_configure(${target} PRIVATE ${ARG_PRIVATE})
endfunction()

# burin_families(VARIABLE FOLDER) lists every source under a folder to which families add their own.
function(burin_families variable folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    set(${variable} ${sources} PARENT_SCOPE)
endfunction()
