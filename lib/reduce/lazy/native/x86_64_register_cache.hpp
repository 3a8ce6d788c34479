#pragma once

#include "reduce/lazy/bytecode.hpp"

#include <algorithm>
#include <optional>
#include <xbyak/xbyak.h>

namespace codb::lazy {

/// Which registers of a decision tree have a copy in a register of the processor, at one point of
/// the native code. The cache is write-through, so code may drop it or leave at any point. A copy
/// always has its `shared_bit`, and so can be part of an address without a shift.
class RegisterCache {
public:
  static constexpr Word slots = 4;
  /// Its processor register is also the right operand of arithmetic.
  static constexpr Word last_slot = slots - 1;

  [[nodiscard]] static Xbyak::Reg32 in_slot(Word slot) {
    using namespace Xbyak::util;
    return std::array{esi, edi, r10d, ecx}.at(slot);
  }

  /// The slot that holds a register of the tree or, given `any`, an empty one.
  [[nodiscard]] std::optional<Word> slot_of(Word which) const {
    const auto found = static_cast<Word>(std::ranges::find(held_, which) - held_.begin());
    return found < slots ? std::optional(found) : std::nullopt;
  }
  [[nodiscard]] Word held_in(Word slot) const { return held_.at(slot); }
  void hold(Word slot, Word which) { held_.at(slot) = which; }

  friend bool operator==(RegisterCache, RegisterCache) = default;

private:
  std::array<Word, slots> held_{any, any, any, any};
};

/// A translation of a tree instruction, and the cache that it expects.
struct TreeVersion {
  const std::uint8_t* start;
  RegisterCache cache;
};

} // namespace codb::lazy
