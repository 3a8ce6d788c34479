# What is installed, and the two packages. c_library.cmake adds the public part of lib/.

include(GNUInstallDirs)
install(TARGETS codb)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs samples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN *.scd EXCLUDE)
install(FILES app/completion/codb.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME codb)
install(DIRECTORY app/editors DESTINATION ${CMAKE_INSTALL_DATADIR}/codb PATTERN generate.js EXCLUDE)

# zsh looks in site-functions, except under Debian's /usr. The prefix is known only when installing.
install(CODE "set(completion [[${PROJECT_SOURCE_DIR}/app/completion/_codb]])
              set(data [[${CMAKE_INSTALL_DATADIR}]])")
install(CODE [[
  set(folder site-functions)
  if(CMAKE_INSTALL_PREFIX MATCHES "/usr/?$" AND EXISTS /etc/debian_version)
    set(folder vendor-completions)
  endif()
  cmake_path(ABSOLUTE_PATH data BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  file(INSTALL "${completion}" DESTINATION "${data}/zsh/${folder}")
]])

find_program(SCDOC scdoc)
if(SCDOC)
  add_custom_command(OUTPUT codb.1 DEPENDS docs/codb.1.scd
                     COMMAND "${SCDOC}" < "${PROJECT_SOURCE_DIR}/docs/codb.1.scd" > codb.1)
  add_custom_target(manual DEPENDS codb.1)
  add_dependencies(codb manual)
  install(FILES "${PROJECT_BINARY_DIR}/codb.1" DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
else()
  message(STATUS "scdoc is not installed, so there will be no man page")
endif()

codb_write_notices("${PROJECT_BINARY_DIR}/NOTICES" ${codb_libraries})
install(FILES "${PROJECT_BINARY_DIR}/NOTICES" DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_PACKAGE_CONTACT "The codb project <codb@example.org>" CACHE STRING "Who maintains the packages")
set(CPACK_GENERATOR DEB TGZ)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "converter and normaliser for terms with binders")
set(CPACK_PACKAGE_DESCRIPTION "A filter for the lambda calculus, and for any syntax that you describe.
It converts, normalises, compares and unifies terms, and derives judgements.
Its output is canonical, so normal forms can be compared in CI.")
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS "${PROJECT_SOURCE_DIR}/cmake/debian.cmake")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
file(WRITE "${PROJECT_BINARY_DIR}/debian/shlibs" "libcodb 1 codb (>= ${PROJECT_VERSION})\n")
file(WRITE "${PROJECT_BINARY_DIR}/debian/triggers" "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_BINARY_DIR}/debian/shlibs" "${PROJECT_BINARY_DIR}/debian/triggers")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, libedit2")
include(CPack)
