#include "reduce/lazy/native/native_code.hpp"

// Built in place of a translator, where there is none for the processor.
namespace codb::lazy {

std::unique_ptr<NativeCode> make_native_code(BytecodeProgram& /*program*/) { return nullptr; }

} // namespace codb::lazy
