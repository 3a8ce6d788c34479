# libcodb.so, with its header, its pkg-config file and its CMake package. All can be moved together.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_library(codb_shared SHARED)
codb_link_engines(codb_shared)
target_sources(codb_shared PRIVATE $<TARGET_OBJECTS:codb_api>)
target_link_libraries(codb_shared PRIVATE codb_command)
target_include_directories(codb_shared INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# The interface only grows, so the soname stays.
set_target_properties(codb_shared PROPERTIES OUTPUT_NAME codb EXPORT_NAME codb VERSION ${PROJECT_VERSION} SOVERSION 1)
set(exports "${PROJECT_SOURCE_DIR}/lib/api/exports.map")
if(APPLE)
  target_link_options(codb_shared PRIVATE "LINKER:-exported_symbol,_codb_*")
else()
  target_link_options(codb_shared PRIVATE "LINKER:--version-script=${exports}")
  set_target_properties(codb_shared PROPERTIES LINK_DEPENDS "${exports}")
endif()

install(TARGETS codb_shared EXPORT codb LIBRARY OPTIONAL) # a build of the program alone can be installed too
install(FILES lib/api/codb.h TYPE INCLUDE)

set(package "${CMAKE_INSTALL_LIBDIR}/cmake/codb")
install(EXPORT codb NAMESPACE codb:: FILE codbConfig.cmake DESTINATION "${package}")
write_basic_package_version_file(codbConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/codbConfigVersion.cmake" DESTINATION "${package}")

file(RELATIVE_PATH include_from_pkgconfig "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/codb.pc.in codb.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/codb.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
