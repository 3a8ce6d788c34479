#include "reduce/lazy/native/native.hpp"
#include "term/store.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

// A translator that cannot start gives way to the interpreter, so no answer would show the fault.
TEST_CASE("the translator to native code starts wherever the build has one") {
  const Store store;
  lazy::BytecodeProgram program(store);
  CHECK((lazy::Native::start(program) != nullptr) == CODB_HAS_TRANSLATOR);
}

} // namespace
} // namespace codb::testing
