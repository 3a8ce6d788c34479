# How the layers are compiled to WebAssembly. A page must download them, so most are made small.

target_compile_options(codb_flags INTERFACE -fwasm-exceptions)
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
set(codb_inner -O2)
set(codb_hot -Os)
set(codb_cold -Oz)
