#pragma once

#include "language/chain.hpp"
#include "term/term.hpp"

#include <vector>

namespace codb {

/// A chain is a reduction that someone has written out, `a -> b ->> c`, and each arrow in it is a
/// link. This says why a link does not hold.
struct Flaw {
  enum class Kind : std::uint8_t {
    not_one_step,
    not_reached,
    not_convertible,
    not_the_same, ///< without any reduction
    other_names,  ///< it would hold if bound variables could be renamed
    not_normal,   ///< `to` is not in the normal form that `ending` names
  };
  /// How many `results` are collected. A message shows one fewer, and the last tells it that there
  /// are more.
  static constexpr std::size_t most_results = 5;

  Kind kind;
  Term from;
  Term to;
  std::vector<Term> results{};  ///< some terms that one step gives
  bool has_met_capture = false; ///< a step was refused because it would capture a variable
  Link::Ending ending = Link::Ending::strong;
};

} // namespace codb
