#pragma once

#include "thinning/bit_tree.hpp"
#include "thinning/bits.hpp"

#include <cassert>
#include <cstdint>
#include <string>
#include <string_view>

namespace codb {

/// A number of variables.
using Width = std::uint32_t;

/// A variable, counted from the outermost of its scope.
enum class Level : std::uint32_t {};
/// A variable, counted from the innermost of its scope.
enum class Index : std::uint32_t {};

[[nodiscard]] constexpr std::uint32_t number_of(Level level) {
  return static_cast<std::uint32_t>(level);
}
[[nodiscard]] constexpr std::uint32_t number_of(Index index) {
  return static_cast<std::uint32_t>(index);
}
[[nodiscard]] constexpr Level level_of(Index index, Width scope) {
  return Level{scope - 1 - number_of(index)};
}
[[nodiscard]] constexpr Index index_of(Level level, Width scope) {
  return Index{scope - 1 - number_of(level)};
}

/// An order-preserving embedding of one scope in another (the paper's ⊑): for each variable of
/// the larger scope, outermost first, whether the smaller one keeps it.
///
/// It is always one word, equal exactly when the thinnings are. A narrow thinning is its bits,
/// outermost lowest, with a 1 above them to mark the width. A wide one names a bit tree, and so
/// has a meaning only while the forest that holds the tree is current (bit_forest.hpp).
class Thinning {
public:
  static constexpr Width widest_narrow = 62;

  /// From the empty scope to itself (`oz`).
  constexpr Thinning() = default;

  /// Keeps everything (`oi`).
  [[nodiscard]] static Thinning identity(Width width) {
    return width <= widest_narrow ? narrow(bits::low(width), width) : wide_run(0, width, width);
  }
  /// Keeps nothing (`oe`).
  [[nodiscard]] static Thinning none(Width width) {
    return width <= widest_narrow ? narrow(0, width) : of({{}, width});
  }
  [[nodiscard]] static Thinning only(Level level, Width width) {
    assert(number_of(level) < width);
    return width <= widest_narrow ? narrow(bits::bit(number_of(level)), width)
                                  : wide_run(number_of(level), 1, width);
  }
  /// From a string of '0' and '1'.
  [[nodiscard]] static Thinning parse(std::string_view digits);

  /// The size of the larger scope.
  [[nodiscard]] Width width() const {
    return is_narrow() ? bits::highest(word_) : static_cast<Width>((word_ ^ wide_mark) >> 32U);
  }
  /// The size of the smaller scope.
  [[nodiscard]] Width kept() const {
    return is_narrow() ? bits::count(word_) - 1 : bit_tree::count(tree());
  }
  [[nodiscard]] bool keeps(Level level) const {
    assert(number_of(level) < width());
    const bits::Word from_level =
        is_narrow() ? word_ >> number_of(level) : bit_tree::word_at(tree(), number_of(level));
    return (from_level & 1U) != 0;
  }
  [[nodiscard]] bool keeps_none() const {
    return is_narrow() ? bits::without_lowest(word_) == 0 : tree_id() == bit_tree::TreeId::zeros;
  }
  [[nodiscard]] bool keeps_all() const {
    return is_narrow() ? bits::is_low_run(word_) : kept() == width();
  }
  /// The outermost variable kept. There must be one.
  [[nodiscard]] Level first() const {
    assert(!keeps_none());
    return Level{is_narrow() ? bits::lowest(word_) : bit_tree::find(tree(), 0, true)};
  }
  /// How many kept variables lie outside `level`.
  [[nodiscard]] Width kept_before(Level level) const {
    return is_narrow() ? bits::count(narrow_bits() & bits::low(number_of(level)))
                       : bit_tree::rank(tree(), number_of(level));
  }
  /// The first position from `from` on that is kept (or dropped), or else the width.
  [[nodiscard]] Width find(Width from, bool is_kept) const;

  void for_each_kept(auto visit) const {
    if (is_narrow()) {
      for (auto rest = narrow_bits(); rest != 0; rest = bits::without_lowest(rest)) {
        visit(Level{bits::lowest(rest)});
      }
      return;
    }
    for (Width at = find(0, true); at < width(); at = find(at, true)) {
      for (const Width end = find(at, false); at < end; ++at) visit(Level{at});
    }
  }

  /// As '0' and '1', outermost first.
  [[nodiscard]] std::string digits() const;

  friend bool operator==(Thinning, Thinning) = default;

  // The layout, for the algebra below and for the store.
  [[nodiscard]] static constexpr Thinning narrow(bits::Word kept, Width width) {
    return from_word(kept | bits::bit(width));
  }
  [[nodiscard]] static Thinning of(bit_tree::Bits string);
  [[nodiscard]] static constexpr Thinning from_word(bits::Word word) {
    Thinning thinning;
    thinning.word_ = word;
    return thinning;
  }
  [[nodiscard]] constexpr bits::Word word() const { return word_; }
  [[nodiscard]] constexpr bool is_narrow() const { return (word_ & wide_mark) == 0; }
  [[nodiscard]] bits::Word narrow_bits() const { return word_ ^ bits::bit(bits::highest(word_)); }
  [[nodiscard]] bit_tree::Bits as_tree() const {
    return is_narrow() ? bit_tree::from_word(narrow_bits(), width()) : tree();
  }
  // Only for a wide one.
  [[nodiscard]] bit_tree::TreeId tree_id() const {
    return bit_tree::TreeId{static_cast<std::uint32_t>(word_)};
  }
  [[nodiscard]] Thinning with_tree(bit_tree::TreeId id) const {
    return from_word((word_ & ~bits::low(32)) | static_cast<std::uint32_t>(id));
  }

private:
  static constexpr bits::Word wide_mark = bits::bit(63);

  [[nodiscard]] static Thinning wide_run(Width start, Width length, Width width);
  [[nodiscard]] bit_tree::Bits tree() const { return {bit_tree::root_of(tree_id()), width()}; }

  bits::Word word_ = 1;
};

/// A thinning of a scope that has been extended, as one of each part.
struct Split {
  Thinning outer;
  Thinning local;
};

namespace wide {
[[nodiscard]] Thinning compose(Thinning inner, Thinning outer);
[[nodiscard]] Thinning select(Thinning thinning, Thinning part);
[[nodiscard]] Thinning unite(Thinning left, Thinning right);
[[nodiscard]] Thinning resize(Thinning thinning, Width width);
[[nodiscard]] Thinning concatenate(Thinning outer, Thinning local);
[[nodiscard]] Split split(Thinning thinning, Width locals);
} // namespace wide

/// First `inner`, then `outer` (the paper's ⨟).
///   inner 1 0 1,  outer 1 0 1 1  ->  1 0 0 1
[[nodiscard]] inline Thinning compose(Thinning inner, Thinning outer) {
  assert(inner.width() == outer.kept());
  if (!outer.is_narrow()) [[unlikely]]
    return wide::compose(inner, outer);
  return Thinning::narrow(bits::deposit(inner.narrow_bits(), outer.narrow_bits()), outer.width());
}

/// What `thinning` keeps of the variables that `part` keeps. It undoes `compose`.
///   thinning 1 0 0 1,  part 1 0 1 1  ->  1 0 1
[[nodiscard]] inline Thinning select(Thinning thinning, Thinning part) {
  assert(thinning.width() == part.width());
  if (!part.is_narrow()) [[unlikely]]
    return wide::select(thinning, part);
  // Both words have their width mark in one place, so it is selected along with the bits.
  return Thinning::from_word(bits::extract(thinning.word(), part.word()));
}

/// Keeps what either keeps.
[[nodiscard]] inline Thinning unite(Thinning left, Thinning right) {
  assert(left.width() == right.width());
  if (!left.is_narrow()) [[unlikely]]
    return wide::unite(left, right);
  return Thinning::from_word(left.word() | right.word());
}

/// Whether some level is kept by both. The widths may differ.
[[nodiscard]] inline bool overlap(Thinning left, Thinning right) {
  if (left.is_narrow() && right.is_narrow()) return (left.narrow_bits() & right.narrow_bits()) != 0;
  return bit_tree::overlap(left.as_tree(), right.as_tree());
}

/// The same levels in a scope with more or fewer innermost variables.
[[nodiscard]] inline Thinning resize(Thinning thinning, Width width) {
  if (!thinning.is_narrow() || width > Thinning::widest_narrow) [[unlikely]] {
    return wide::resize(thinning, width);
  }
  return Thinning::narrow(thinning.narrow_bits() & bits::low(width), width);
}

/// One thinning after another, for a scope and its extension (the paper's ++⊑).
[[nodiscard]] inline Thinning concatenate(Thinning outer, Thinning local) {
  if (outer.width() + local.width() > Thinning::widest_narrow) [[unlikely]] {
    return wide::concatenate(outer, local);
  }
  return Thinning::from_word(outer.narrow_bits() | local.word() << outer.width());
}

/// Splits a thinning before its last `locals` variables (the paper's ⊣).
[[nodiscard]] inline Split split(Thinning thinning, Width locals) {
  assert(locals <= thinning.width());
  if (!thinning.is_narrow()) [[unlikely]]
    return wide::split(thinning, locals);
  const Width outer = thinning.width() - locals;
  return {resize(thinning, outer), Thinning::from_word(thinning.word() >> outer)};
}

} // namespace codb
