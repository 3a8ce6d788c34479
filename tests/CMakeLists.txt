file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)

if(CODB_FUZZ)
  add_library(codb_test_support STATIC ${support_sources})
  target_link_libraries(codb_test_support PUBLIC codb_answer)
  foreach(reader lambda described codb blc json description trs hrs ari elsa
                 sexp haskell tree notated notations)
    add_executable(fuzz_${reader} fuzz/fuzz.cpp)
    target_compile_definitions(fuzz_${reader} PRIVATE CODB_FUZZ_READER="${reader}")
    target_link_libraries(fuzz_${reader} PRIVATE codb_test_support -fsanitize=fuzzer)
  endforeach()
  return()
endif()

set(shared "${PROJECT_SOURCE_DIR}/../shared")
set(instrument "${CODB_SANITIZE}${CMAKE_CROSSCOMPILING_EMULATOR}")

codb_library(doctest HEADER doctest/doctest.h DEBIAN doctest-dev
             GITHUB doctest/doctest RELEASE v2.4.9 COMMIT b7c21ec5ceeadb4951b00396fc1e4642dd347e5f
             FOLDER . LICENCE LICENSE.txt)
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*.cpp)
# The fuzz target is not run here, but is compiled and linted with the rest, so that it cannot rot.
add_executable(unit_tests ${unit_sources} ${support_sources} fuzz/fuzz.cpp ../app/batch/cgroup.cpp)
set_source_files_properties(unit/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(unit_tests PRIVATE codb_answer doctest json)
target_compile_definitions(unit_tests PRIVATE CODB_SHARED="${shared}" CODB_FUZZ_READER="lambda"
                           CODB_HAS_TRANSLATOR=$<IF:$<TARGET_EXISTS:xbyak>,true,false>)
if(instrument)
  target_compile_definitions(unit_tests PRIVATE CODB_INSTRUMENTED)
endif()
codb_optimise(unit_tests cold) # more costs more than it saves
add_test(NAME unit COMMAND unit_tests --test-suite-exclude=shared)
# Small terms never grow hot, so the engines' tests run again with all code translated at once.
add_test(NAME unit_native COMMAND unit_tests --source-file=*/reduce/*,*/compare/* --test-suite-exclude=shared)
set_tests_properties(unit PROPERTIES ENVIRONMENT CODB_NATIVE=off)
set_tests_properties(unit_native PROPERTIES ENVIRONMENT CODB_NATIVE=always)
# These are among `unit`, but under TSan they run without the rest.
add_test(NAME unit_threads COMMAND unit_tests --source-file=*/session/*,*/base/*)
add_test(NAME unit_shared COMMAND unit_tests --test-suite=shared)
set_tests_properties(unit_shared PROPERTIES SKIP_REGULAR_EXPRESSION "test cases: +0 ")

add_executable(api_test api/api_test.c)
target_link_libraries(api_test PRIVATE codb_shared codb_flags Threads::Threads)
target_compile_definitions(api_test PRIVATE CODB_VERSION="${PROJECT_VERSION}")
add_test(NAME api COMMAND api_test)

# The command line is tested from outside. The system's Python comes first: it sees Debian's modules.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
set(program "$<TARGET_FILE:codb>")
if(CMAKE_CROSSCOMPILING_EMULATOR)
  set(program "${CMAKE_CURRENT_BINARY_DIR}/emulated/codb")
  file(GENERATE OUTPUT "${program}"
       CONTENT "#!/bin/sh\nexec ${CMAKE_CROSSCOMPILING_EMULATOR} '$<TARGET_FILE:codb>' \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  get_filename_component(name "${script}" NAME_WE)
  string(REPLACE test_ cli_ name ${name})
  add_test(NAME ${name} COMMAND "${PYTHON}" -B "${script}")
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 ENVIRONMENT
                       "CODB=${program};CODB_SHARED=${shared};CODB_INSTRUMENT=${instrument}")
endforeach()

# The longest suites start first, so that none of them is left to run alone at the end. COST is
# roughly in seconds.
set_tests_properties(unit unit_native cli_limits PROPERTIES COST 20)
set_tests_properties(cli_batch cli_cases cli_corpus cli_install cli_resources cli_unify PROPERTIES COST 8)
