cmake_minimum_required(VERSION 3.20)
project(codb VERSION 1.2.0 DESCRIPTION "Convert and normalise terms with binders" LANGUAGES C CXX)

option(CODB_TESTS "Build the tests" OFF)
option(CODB_WERROR "Treat warnings as errors" OFF)
option(CODB_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(CODB_PYTHON "Build the Python module; pyproject.toml sets this" OFF)
option(CODB_FETCH "Fetch the pinned libraries, even where others are installed" OFF)
option(CODB_NATIVE "Translate hot code to x86-64, where that is the processor" ON)
set(CODB_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")
set(CODB_WITHOUT "" CACHE STRING "To measure one gain: a name from lib/base/ablation.hpp or lib/reason/ablation.hpp")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# One build of each layer serves the program and the shared libraries. With hidden symbols, calls
# within it are direct and can be inlined, as in a program.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
# Each layer is compiled as one file. Most of a small file's time goes on headers and templates, and
# this pays for them once, in the compiler and in clang-tidy.
option(CMAKE_UNITY_BUILD "Compile each layer as one file" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

find_program(CCACHE ccache)
if(CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE}")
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
include(CheckCXXCompilerFlag)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_BUILD_TYPE STREQUAL Release)
  # Position-independent code otherwise saves registers around each use of a thread-local variable.
  check_cxx_compiler_flag(-mtls-dialect=gnu2 CODB_HAS_TLS_DESCRIPTORS)
  target_compile_options(codb_flags INTERFACE $<$<BOOL:${CODB_HAS_TLS_DESCRIPTORS}>:-mtls-dialect=gnu2>)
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

# How hard a release build optimises. `inner` is for the loops over nodes and steps, which are up to a
# tenth slower at -O2. `hot` is for the rest of what runs for each term, and `cold` for what runs once.
set(codb_inner -O3)
set(codb_hot -O2)
set(codb_cold -O1)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # The default limit on inlining is reached early in a large file, and then even push_back is a call.
  list(APPEND codb_inner --param=inline-unit-growth=200)
  list(APPEND codb_hot --param=inline-unit-growth=200)
  # On x86 GCC clears a small struct by `rep stos`, whose start alone takes longer than the stores would.
  set(clear_by_stores -mmemset-strategy=vector_loop:256:noalign,libcall:-1:noalign)
  check_cxx_compiler_flag(${clear_by_stores} CODB_CAN_CLEAR_BY_STORES)
  if(CODB_CAN_CLEAR_BY_STORES)
    list(APPEND codb_hot ${clear_by_stores})
    list(APPEND codb_cold ${clear_by_stores})
  endif()
endif()

if(EMSCRIPTEN)
  include(app/web/package/flags.cmake)
endif()

function(codb_optimise target heat)
  target_compile_options(${target} PRIVATE "$<$<CONFIG:Release>:${codb_${heat}}>")
endfunction()

# The layers. Each links only to those that it may include.
#
#   codb_layer(NAME HEAT [COLD REGEX] [USES TARGET...])
#
# A release build compiles the files that match COLD apart, as cold code. That reads the headers a
# second time, so it pays only for some thousands of lines.
function(codb_layer name heat)
  cmake_parse_arguments(PARSE_ARGV 2 its "" COLD USES)
  file(GLOB_RECURSE sources RELATIVE "${PROJECT_SOURCE_DIR}" CONFIGURE_DEPENDS lib/${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX /native/${unused_translator})
  if(its_COLD AND CMAKE_BUILD_TYPE STREQUAL Release)
    set(cold ${sources})
    list(FILTER cold INCLUDE REGEX ${its_COLD})
    list(REMOVE_ITEM sources ${cold})
    add_library(codb_${name}_cold OBJECT ${cold})
    target_link_libraries(codb_${name}_cold PRIVATE codb_flags ${its_USES})
    codb_optimise(codb_${name}_cold cold)
    list(APPEND sources $<TARGET_OBJECTS:codb_${name}_cold>)
  endif()
  add_library(codb_${name} STATIC ${sources})
  target_link_libraries(codb_${name} PUBLIC codb_flags ${its_USES})
  codb_optimise(codb_${name} ${heat})
endfunction()

if(TARGET xbyak)
  set(unused_translator no_translator)
else()
  set(unused_translator x86_64_)
endif()

codb_layer(base hot)
codb_layer(thinning inner USES codb_base)
codb_layer(term inner USES codb_thinning)
codb_layer(notation inner USES codb_term)
codb_layer(read hot COLD "/(competition|description|elsa|recovery|notation/(built_in|declarations|goal|foreign|template))"
           USES codb_notation pegtl json unicode)
codb_layer(reduce inner COLD "/(x86_64_|no_translator|missing_argument)" USES codb_term $<TARGET_NAME_IF_EXISTS:xbyak>)
codb_layer(compare inner USES codb_reduce)
codb_layer(reason inner USES codb_compare)
codb_layer(write inner USES codb_notation json xxhash)
codb_layer(session hot USES codb_read codb_reason codb_write)
file(READ samples/prelude.lam CODB_PRELUDE)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS samples/prelude.lam)
configure_file(lib/session/prelude.cpp.in prelude.cpp @ONLY)
target_sources(codb_session PRIVATE "${PROJECT_BINARY_DIR}/prelude.cpp")
codb_layer(answer cold USES codb_session)
codb_layer(command cold USES codb_answer)
codb_layer(api cold USES codb_command)
target_compile_definitions(codb_api PRIVATE CODB_VERSION="${PROJECT_VERSION}")

# In a file of its own, nlohmann_json's lexer is inlined, and makes no calls for each byte.
set_source_files_properties(lib/read/json/document.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS "$<$<CONFIG:Release>:${codb_inner}>")

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC would otherwise merge the handlers' jumps, and vectorise copies of words just stored.
  set_source_files_properties(lib/reduce/lazy/interpreter.cpp PROPERTIES COMPILE_OPTIONS
                              "$<$<CONFIG:Release>:-fno-gcse;-fno-crossjumping;-fno-tree-vectorize>")
endif()

# A static C++ library, cut down to what is used, saves about half of start-up.
include(CheckLinkerFlag)
set(lean_link -static-libstdc++ -static-libgcc -Wl,--gc-sections,--as-needed)
if(NOT EMSCRIPTEN)
  check_linker_flag(CXX "${lean_link}" CODB_CAN_LINK_LEAN)
endif()

# For a program or a shared library. Of the copies of an inline function the linker keeps the first,
# so the best optimised come first.
function(codb_link_engines target)
  foreach(layer thinning term reduce compare reason write read)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:codb_${layer}>)
  endforeach()
  if(CODB_CAN_LINK_LEAN AND NOT CODB_SANITIZE)
    target_link_options(${target} PRIVATE ${lean_link})
  endif()
endfunction()

if(EMSCRIPTEN)
  add_subdirectory(app/web/package)
  return()
endif()

file(GLOB_RECURSE app_sources CONFIGURE_DEPENDS
     app/batch/*.cpp app/commands/*.cpp app/options/*.cpp app/output/*.cpp app/process/*.cpp app/repl/*.cpp)
add_executable(codb app/main.cpp ${app_sources})
target_link_libraries(codb PRIVATE codb_command cli11 Threads::Threads ${CMAKE_DL_LIBS})
codb_optimise(codb cold)
codb_link_engines(codb)
if(CODB_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # The tests start it thousands of times, and this takes a third off each start.
  target_link_options(codb PRIVATE -static-libasan -static-libubsan -static-libstdc++ -no-pie)
endif()
target_compile_definitions(codb PRIVATE CODB_VERSION="${PROJECT_VERSION}")
if(LIBEDIT_INCLUDE)
  target_compile_definitions(codb PRIVATE CODB_HAS_LIBEDIT)
  target_include_directories(codb SYSTEM PRIVATE "${LIBEDIT_INCLUDE}")
endif()

include(cmake/c_library.cmake)
include(cmake/install.cmake)
if(CODB_PYTHON)
  add_subdirectory(app/python)
endif()

if(CODB_TESTS OR CODB_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
