# What the wheel has besides the Python files. pyproject.toml builds and installs just this.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)

# It keeps to the limited API of Python 3.10, so one build serves every later version.
add_library(codb_python MODULE engine.c)
codb_link_engines(codb_python)
target_link_libraries(codb_python PRIVATE codb_api Python::Module)
set_target_properties(codb_python PROPERTIES PREFIX "" OUTPUT_NAME _engine SUFFIX .abi3.so UNITY_BUILD OFF)

# Its C++ library must not mix with that of another module in the process.
if(APPLE)
  target_link_options(codb_python PRIVATE "LINKER:-exported_symbol,_PyInit__engine")
else()
  target_link_options(codb_python PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
endif()

if(SKBUILD)
  install(TARGETS codb_python DESTINATION codb COMPONENT python)
  install(TARGETS codb DESTINATION "${SKBUILD_SCRIPTS_DIR}" COMPONENT python)
  install(FILES "${PROJECT_BINARY_DIR}/NOTICES" DESTINATION "${SKBUILD_METADATA_DIR}/licenses" COMPONENT python)
endif()
