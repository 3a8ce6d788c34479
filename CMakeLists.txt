cmake_minimum_required(VERSION 3.20)
project(codb VERSION 1.1.0 DESCRIPTION "Convert and normalise terms with binders" LANGUAGES C CXX)

option(CODB_TESTS "Build the tests" OFF)
option(CODB_WERROR "Treat warnings as errors" OFF)
option(CODB_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(CODB_FETCH "Fetch the pinned libraries, even where others are installed" OFF)
option(CODB_NATIVE "Translate hot code to x86-64, where that is the processor" ON)
set(CODB_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")
set(CODB_WITHOUT "" CACHE STRING "To measure one gain: a name from lib/base/ablation.hpp or lib/reason/ablation.hpp")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Files are compiled in groups, which halves the time of a build and of clang-tidy.
option(CMAKE_UNITY_BUILD "Compile several files as one" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 12)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(cmake/libraries.cmake)

# Flags.

add_library(codb_flags INTERFACE)
target_include_directories(codb_flags INTERFACE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/lib")
target_compile_options(codb_flags INTERFACE -Wall -Wextra -Wconversion $<$<BOOL:${CODB_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12[.]")
  # GCC 12 wrongly warns about "text" + std::string (GCC bug 105329).
  target_compile_options(codb_flags INTERFACE -Wno-restrict)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # The default limit is reached early in a group of files, and then even push_back is a call.
  target_compile_options(codb_flags INTERFACE $<$<CONFIG:Release>:--param=inline-unit-growth=200>)
endif()
if(CODB_WITHOUT)
  target_compile_definitions(codb_flags INTERFACE CODB_WITHOUT_${CODB_WITHOUT})
endif()
if(CODB_SANITIZE)
  target_compile_options(codb_flags INTERFACE -fsanitize=${CODB_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(codb_flags INTERFACE -fsanitize=${CODB_SANITIZE})
  target_compile_definitions(codb_flags INTERFACE _GLIBCXX_ASSERTIONS)
endif()
if(CODB_FUZZ)
  target_compile_options(codb_flags INTERFACE -fsanitize=fuzzer-no-link)
endif()

# The layers. Each links only to those that it may include.

function(codb_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS lib/${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/native/(x86_64_|no_translator)")
  add_library(codb_${name} STATIC ${sources})
  target_link_libraries(codb_${name} PUBLIC codb_flags ${ARGN})
endfunction()

codb_layer(base)
codb_layer(thinning codb_base)
codb_layer(term codb_thinning)
codb_layer(read codb_term pegtl json unicode)
# At -O3 the grammars take twice as long to compile, and run no faster.
target_compile_options(codb_read PRIVATE $<$<CONFIG:Release>:-O2>)
codb_layer(reduce codb_term)
if(TARGET xbyak)
  file(GLOB translator CONFIGURE_DEPENDS lib/reduce/lazy/native/x86_64_*.cpp)
  target_link_libraries(codb_reduce PRIVATE xbyak)
else()
  set(translator lib/reduce/lazy/native/no_translator.cpp)
endif()
target_sources(codb_reduce PRIVATE ${translator})
codb_layer(compare codb_reduce)
codb_layer(reason codb_compare)
codb_layer(write codb_term json xxhash)
codb_layer(session codb_read codb_reason codb_write)
file(READ samples/prelude.lam CODB_PRELUDE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS samples/prelude.lam)
configure_file(lib/session/prelude.cpp.in prelude.cpp @ONLY)
target_sources(codb_session PRIVATE "${PROJECT_BINARY_DIR}/prelude.cpp")
codb_layer(answer codb_session)

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC would otherwise merge the handlers' jumps, and vectorise copies of words just stored.
  set_source_files_properties(lib/reduce/lazy/interpreter.cpp PROPERTIES COMPILE_OPTIONS
                              "$<$<CONFIG:Release>:-fno-gcse;-fno-crossjumping;-fno-tree-vectorize>")
endif()

file(GLOB_RECURSE app_sources CONFIGURE_DEPENDS app/*.cpp)
add_executable(codb ${app_sources})
target_link_libraries(codb PRIVATE codb_answer cli11 Threads::Threads ${CMAKE_DL_LIBS})
target_compile_definitions(codb PRIVATE CODB_VERSION="${PROJECT_VERSION}")
if(LIBEDIT_INCLUDE)
  target_compile_definitions(codb PRIVATE CODB_HAS_LIBEDIT)
  target_include_directories(codb SYSTEM PRIVATE "${LIBEDIT_INCLUDE}")
endif()

# A static C++ library, cut down to what is used, saves about half of start-up.
include(CheckLinkerFlag)
set(lean_link -static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed)
check_linker_flag(CXX "${lean_link}" CODB_CAN_LINK_LEAN)
if(CODB_CAN_LINK_LEAN AND NOT CODB_SANITIZE)
  target_link_options(codb PRIVATE ${lean_link})
endif()

include(cmake/install.cmake)

if(CODB_TESTS OR CODB_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
