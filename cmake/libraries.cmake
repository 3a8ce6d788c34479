# Each library is the installed one where there is one. Otherwise a release of it is fetched, by its
# commit, since a tag can be moved.

include(FetchContent)
if(EMSCRIPTEN)
  # Headers serve any processor, so the host's will do. Only utf8proc has a part to compile.
  set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE NEVER)
  set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE NEVER)
  list(APPEND CMAKE_SYSTEM_PREFIX_PATH /usr/local /usr /opt/homebrew)
  set(unicode_choice FETCH)
else()
  find_package(Threads REQUIRED)
endif()

# Sets `include` to a folder with only this library's headers, and not those of the host's C library.
function(codb_set_apart name header)
  string(REGEX REPLACE "/.*" "" entry "${header}")
  set(folder "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${folder}")
  file(CREATE_LINK "${include}/${entry}" "${folder}/${entry}" SYMBOLIC)
  set(include "${folder}" PARENT_SCOPE)
endfunction()

# Makes the target `name` for a library's headers, and notes where its licence is.
function(codb_library name)
  cmake_parse_arguments(PARSE_ARGV 1 its "FETCH" "HEADER;DEBIAN;GITHUB;RELEASE;COMMIT;FOLDER;LICENCE" "")
  if(NOT its_FETCH AND NOT CODB_FETCH)
    find_path(${name}_INCLUDE ${its_HEADER})
    set(include "${${name}_INCLUDE}")
  endif()
  if(include)
    # Where Debian, Homebrew, and Arch or Fedora keep it.
    get_filename_component(header "${include}/${its_HEADER}" REALPATH)
    string(REGEX REPLACE "/include/.*" "" prefix "${header}")
    get_filename_component(project ${its_GITHUB} NAME)
    string(TOLOWER ${project} project)
    find_file(${name}_LICENCE NAMES doc/${its_DEBIAN}/copyright ${its_LICENCE} licenses/${project}/${its_LICENCE}
              PATHS "${prefix}/share" "${prefix}" NO_DEFAULT_PATH)
    set(licence "${${name}_LICENCE}")
    if(EMSCRIPTEN)
      codb_set_apart(${name} ${its_HEADER})
    endif()
  else()
    message(STATUS "Fetching ${its_GITHUB} ${its_RELEASE}")
    FetchContent_Declare(${name} GIT_REPOSITORY https://github.com/${its_GITHUB}.git GIT_TAG ${its_COMMIT}
                         GIT_SUBMODULES "" SOURCE_SUBDIR headers-only)
    FetchContent_MakeAvailable(${name})
    set(include "${${name}_SOURCE_DIR}/${its_FOLDER}")
    set(licence "${${name}_SOURCE_DIR}/${its_LICENCE}")
    set(${name}_FETCHED "${include}" PARENT_SCOPE)
  endif()
  add_library(${name} INTERFACE)
  target_include_directories(${name} SYSTEM INTERFACE "${include}")
  set_target_properties(${name} PROPERTIES CODB_GITHUB ${its_GITHUB} CODB_LICENCE "${licence}")
  set(codb_libraries ${codb_libraries} ${name} PARENT_SCOPE)
endfunction()

# Writes to `path` the licences of the given libraries, as found for this very build.
function(codb_write_notices path)
  set(notices "These libraries are compiled into codb. Their notices follow, and say nothing of codb's own licence.\n")
  foreach(library ${ARGN})
    get_target_property(github ${library} CODB_GITHUB)
    get_target_property(licence ${library} CODB_LICENCE)
    if(licence)
      file(READ "${licence}" text)
    else()
      message(WARNING "No licence file was found for ${github}. Before you distribute this build, "
                      "name it with -D${library}_LICENCE=FILE, or use -DCODB_FETCH=ON.")
      set(text "Its licence was not found when codb was built.\n")
    endif()
    string(APPEND notices "\n======== https://github.com/${github}\n\n${text}")
  endforeach()
  file(WRITE "${path}" "${notices}")
endfunction()

# Version 4 lacks headers that the grammars need.
find_package(pegtl 3...<4 QUIET CONFIG)
if(NOT pegtl_FOUND)
  set(pegtl_choice FETCH)
endif()
codb_library(pegtl ${pegtl_choice} HEADER tao/pegtl.hpp DEBIAN tao-pegtl-dev
             GITHUB taocpp/PEGTL RELEASE 3.2.7 COMMIT cf639f7f4ee125f68e1ccfba8d99ebc0de57b9fe
             FOLDER include LICENCE LICENSE)

# A precompiled CLI11 (vcpkg, Spack) may lack the folder impl/ that its headers include. It can then
# be used only with its library.
find_path(cli11_INCLUDE CLI/App.hpp)
if(cli11_INCLUDE AND NOT CODB_FETCH AND NOT EXISTS "${cli11_INCLUDE}/CLI/impl")
  file(STRINGS "${cli11_INCLUDE}/CLI/App.hpp" cli11_is_precompiled REGEX "#include \"impl/")
endif()
if(cli11_is_precompiled)
  find_library(CLI11_LIBRARY CLI11 HINTS "${cli11_INCLUDE}/../lib" "${cli11_INCLUDE}/../lib64")
  if(NOT CLI11_LIBRARY)
    set(cli11_choice FETCH)
  endif()
endif()
codb_library(cli11 ${cli11_choice} HEADER CLI/App.hpp DEBIAN libcli11-dev
             GITHUB CLIUtils/CLI11 RELEASE v2.1.2 COMMIT 70f8072f9dd2292fd0b9f9e5f58e279f60483ed3
             FOLDER include LICENCE LICENSE)
if(cli11_is_precompiled AND CLI11_LIBRARY)
  target_compile_definitions(cli11 INTERFACE CLI11_COMPILE)
  target_link_libraries(cli11 INTERFACE "${CLI11_LIBRARY}")
endif()

codb_library(json HEADER nlohmann/json.hpp DEBIAN nlohmann-json3-dev
             GITHUB nlohmann/json RELEASE v3.11.2 COMMIT bc889afb4c5bf1c0d8ee29ef35eaaf4c8bef8a5d
             FOLDER include LICENCE LICENSE.MIT)
codb_library(xxhash HEADER xxhash.h DEBIAN libxxhash-dev
             GITHUB Cyan4973/xxHash RELEASE v0.8.1 COMMIT 35b0373c697b5f160d3db26b1cbb45a0d5ba788c
             FOLDER . LICENCE LICENSE)
codb_library(unicode ${unicode_choice} HEADER utf8proc.h DEBIAN libutf8proc-dev
             GITHUB JuliaStrings/utf8proc RELEASE v2.8.0 COMMIT 1cb28a66ca79a0845e99433fd1056257456cef8b
             FOLDER . LICENCE LICENSE.md)
if(unicode_FETCHED)
  add_library(utf8proc STATIC "${unicode_FETCHED}/utf8proc.c")
  target_link_libraries(unicode INTERFACE utf8proc)
else()
  # The static library is preferred, because each shared one adds to start-up.
  find_library(UTF8PROC_LIBRARY NAMES libutf8proc.a utf8proc REQUIRED)
  target_link_libraries(unicode INTERFACE ${UTF8PROC_LIBRARY})
endif()
if(CODB_NATIVE AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64)$")
  codb_library(xbyak HEADER xbyak/xbyak.h DEBIAN libxbyak-dev
               GITHUB herumi/xbyak RELEASE v6.68 COMMIT a1ac3750f9a639b5a6c6d6c7da4259b8d6790989
               FOLDER . LICENCE COPYRIGHT)
endif()

# Only its header is needed to build. Without it the prompt has no line editing.
find_path(LIBEDIT_INCLUDE histedit.h)
