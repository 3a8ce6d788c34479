#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

// Everything that grows with a term is allocated here, so that a limit on memory ends in a
// message and not in the kernel's out-of-memory killer. It is charged to the account of the budget
// in force (budget.hpp), and to nobody if there is none. Requests are in 64 bits everywhere, so
// that one too large for a 32-bit machine is refused, and does not wrap around.
namespace codb::memory {

struct Block {
  void* data = nullptr;
  std::size_t bytes = 0;
};

/// Makes `block` hold at least `wanted` bytes, and keeps its contents. Throws OutOfMemory, block
/// intact.
void grow(Block& block, std::uint64_t wanted);
void release(Block& block) noexcept;

/// The bytes that the account holds now.
[[nodiscard]] std::size_t in_use();
/// The most that it may hold; SIZE_MAX if there is no limit.
[[nodiscard]] std::size_t allowance();

/// Counts, for as long as it lives, memory that comes from elsewhere, such as a string's.
class Charge {
public:
  Charge() = default;
  Charge(Charge&& other) noexcept : bytes_(std::exchange(other.bytes_, 0)) {}
  Charge& operator=(Charge&& other) noexcept {
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Charge();

  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  /// Throws OutOfMemory.
  void add(std::uint64_t bytes);
  void subtract(std::size_t bytes) noexcept;

private:
  std::size_t bytes_ = 0;
};

} // namespace codb::memory
