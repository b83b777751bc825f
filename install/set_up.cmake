# The last step of `cmake --install`. A staged installation is set up by whoever puts it in place.
if(NOT CMAKE_INSTALL_PREFIX STREQUAL "/usr" AND "$ENV{DESTDIR}" STREQUAL "")
    message(WARNING "CUPS looks for drivers only under /usr, so it will not find Burin in ${CMAKE_INSTALL_PREFIX}. "
        "To print, install again with --prefix /usr.")
elseif("$ENV{DESTDIR}" STREQUAL "")
    execute_process(COMMAND /usr/libexec/burin/set-up COMMAND_ERROR_IS_FATAL ANY)
endif()
