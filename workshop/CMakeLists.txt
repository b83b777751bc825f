# The page is compiled in, so that the program serves the same one wherever it is run from.
file(GLOB page CONFIGURE_DEPENDS page/*.html page/*.css page/*.js page/*.svg)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
set(files "")
foreach(path ${page})
    get_filename_component(name ${path} NAME)
    file(READ ${path} text)
    string(APPEND files "{\"/${name}\", R\"page(${text})page\"},\n")
endforeach()
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/page.new "${files}")
configure_file(${CMAKE_CURRENT_BINARY_DIR}/page.new page.inc COPYONLY)

burin_library(burin_workshop
    SOURCES api/job.cpp api/job_changes.cpp api/job_view.cpp api/machines.cpp api/routes.cpp api/undo.cpp
        callers.cpp guard.cpp server.cpp shared_replies.cpp worker.cpp
    PUBLIC burin_common
    PRIVATE burin_convert burin_links burin_preview burin_rasterizer burin_scheduler Cups::Cups PkgConfig::CAIRO
        PkgConfig::HTTPLIB ${PAM} Threads::Threads)
target_include_directories(burin_workshop PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
