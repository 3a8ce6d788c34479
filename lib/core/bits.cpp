#include "core/bits.hpp"

#include <cstdlib>
#include <utility>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace codb::bits {

#ifdef __x86_64__
bool has_hardware_path() {
  __builtin_cpu_init();
  return __builtin_cpu_supports("bmi2");
}

namespace {

/// AMD before Zen 3 has the instructions, but as microcode that a plain loop beats.
bool hardware_is_fast() {
  return has_hardware_path() && !__builtin_cpu_is("amdfam15h") && !__builtin_cpu_is("amdfam17h");
}

} // namespace

[[gnu::target("bmi2")]] Word detail::hardware_deposit(Word source, Word mask) {
  return _pdep_u64(source, mask);
}

[[gnu::target("bmi2")]] Word detail::hardware_extract(Word source, Word mask) {
  return _pext_u64(source, mask);
}
#else
bool has_hardware_path() { return false; }
namespace {
bool hardware_is_fast() { return false; }
} // namespace
Word detail::hardware_deposit(Word, Word) { std::abort(); } // choose_path never selects these
Word detail::hardware_extract(Word, Word) { std::abort(); }
#endif

Path detail::path = hardware_is_fast() ? Path::hardware : Path::portable;

Path choose_path(Path path) {
  return std::exchange(detail::path, has_hardware_path() ? path : Path::portable);
}

} // namespace codb::bits
