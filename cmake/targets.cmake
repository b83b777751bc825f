# The same drawing must give the same bytes on every processor. On ARM, multiply-add would be fused, which rounds
# differently, and char would be unsigned. A 32-bit computer could not read every file's size and number.
add_compile_options(-ffp-contract=off -fsigned-char)
add_compile_definitions(_FILE_OFFSET_BITS=64)
add_compile_options(-fno-math-errno -fstack-protector-strong)
# On ARM, GCC would remark on calls that it made differently before release 10.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-psabi>)
# Clang blames the caller for what libstdc++ 12's stable_sort uses within. GCC still checks this.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
add_link_options(LINKER:-z,relro,-z,now)
add_compile_definitions(BURIN_VERSION="${PROJECT_VERSION}")
if(BURIN_SANITIZE OR BURIN_FUZZ)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()
if(BURIN_SYNTAX_ONLY)
    # The empty files let a second run skip what has not changed.
    set(CMAKE_CXX_COMPILE_OBJECT "<CMAKE_CXX_COMPILER> <DEFINES> <INCLUDES> <FLAGS> -fsyntax-only <SOURCE>" "touch <OBJECT>")
    set(CMAKE_CXX_CREATE_STATIC_LIBRARY "touch <TARGET>")
    set(CMAKE_CXX_LINK_EXECUTABLE "touch <TARGET>")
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

# burin_sources(VARIABLE FOLDER...) lists every source under those folders.
function(burin_sources variable)
    list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    set(${variable} ${sources} PARENT_SCOPE)
endfunction()
