# The npm package, less its JavaScript, which tsc adds. `./dev web package` does both.

add_executable(codb_wasm callback.c)
target_link_libraries(codb_wasm PRIVATE codb_api)
codb_link_engines(codb_wasm)
set_target_properties(codb_wasm PROPERTIES OUTPUT_NAME codb SUFFIX .wasm)

target_link_options(
  codb_wasm PRIVATE -fwasm-exceptions
  # No JavaScript is generated: src/engine.ts has the few functions that the module imports.
  --no-entry -sSTANDALONE_WASM -sFILESYSTEM=0
  -sEXPORTED_FUNCTIONS=_malloc,_free,_codb_version,_codb_open,_codb_define,_codb_run,_codb_close
  -sALLOW_MEMORY_GROWTH -sINITIAL_HEAP=4MB -sMAXIMUM_MEMORY=4GB
  # With the stack below the data, an overflow traps and corrupts nothing.
  -sSTACK_SIZE=1MB -Wl,--stack-first
  # Emscripten compiles each library that it might link, so these save minutes on a new machine.
  -sASSERTIONS=0 -sAUTO_JS_LIBRARIES=0 -sAUTO_NATIVE_LIBRARIES=0
  # From -O2 on it would run Binaryen, and conda-forge's is too old for that.
  -O1 -Wl,--compress-relocations)

# Emscripten's C and C++ libraries are compiled in too.
function(codb_runtime name github licence)
  add_library(${name} INTERFACE)
  set_target_properties(${name} PROPERTIES CODB_GITHUB ${github} CODB_LICENCE "${EMSCRIPTEN_ROOT_PATH}/${licence}")
endfunction()
codb_runtime(emscripten emscripten-core/emscripten LICENSE)
codb_runtime(musl emscripten-core/musl system/lib/libc/musl/COPYRIGHT)
codb_runtime(libcxx llvm/llvm-project system/lib/libcxx/LICENSE.TXT)
codb_write_notices("${CMAKE_CURRENT_BINARY_DIR}/NOTICES" pegtl json xxhash unicode emscripten musl libcxx)

configure_file(package.json.in package.json @ONLY)
install(FILES $<TARGET_FILE:codb_wasm> README.md "${CMAKE_CURRENT_BINARY_DIR}/package.json"
              "${CMAKE_CURRENT_BINARY_DIR}/NOTICES" DESTINATION .)
