set(CPACK_PACKAGE_NAME printer-driver-burin)
set(CPACK_PACKAGE_CONTACT "The Burin project <burin@burin.invalid>" CACHE STRING "The package's maintainer")
set(documents share/doc/${CPACK_PACKAGE_NAME})
set(CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

install(TARGETS burin DESTINATION bin)
install(TARGETS burin-filter DESTINATION lib/cups/filter)
install(TARGETS burin-preview DESTINATION lib/cups/backend)
# CUPS starts a backend as root only if nobody else may execute it.
install(TARGETS burin-serial burin-usb DESTINATION lib/cups/backend
    PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ WORLD_READ)
install(TARGETS burin-driver DESTINATION lib/cups/driver)
install(FILES burin.types DESTINATION share/cups/mime)
install(FILES 60-burin.rules DESTINATION lib/udev/rules.d)
install(FILES cups-service.conf DESTINATION lib/systemd/system/cups.service.d RENAME burin.conf)
install(FILES burin.bash DESTINATION share/bash-completion/completions RENAME burin)
install(FILES debian/lintian-overrides DESTINATION share/lintian/overrides RENAME ${CPACK_PACKAGE_NAME})
install(FILES debian/copyright ../README.md DESTINATION ${documents})
install(DIRECTORY ../docs ../examples DESTINATION ${documents})

function(install_compressed source destination)
    get_filename_component(name ${source} NAME)
    set(packed ${CMAKE_CURRENT_BINARY_DIR}/${name}.gz)
    execute_process(COMMAND gzip -9nc ${source} OUTPUT_FILE ${packed} COMMAND_ERROR_IS_FATAL ANY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    install(FILES ${packed} DESTINATION ${destination})
endfunction()

string(TIMESTAMP release_date "%a, %d %b %Y %H:%M:%S +0000" UTC)
configure_file(debian/changelog.in changelog @ONLY)
install_compressed(${CMAKE_CURRENT_BINARY_DIR}/changelog ${documents})
install_compressed(${CMAKE_CURRENT_SOURCE_DIR}/burin.1 share/man/man1)
install_compressed(${CMAKE_CURRENT_SOURCE_DIR}/burin-backends.8 share/man/man8)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS ${CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY ${PROJECT_DESCRIPTION})
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Burin makes ULS and G3Version8 lasers, the Lasersaur, the GCC Expert 24 and
Ioline cutters ordinary printers. Drawings are cut and engraved at their true
size, with power and speed chosen by colour.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "cups, cups-client, ghostscript, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/postinst ${CMAKE_CURRENT_SOURCE_DIR}/debian/postrm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
