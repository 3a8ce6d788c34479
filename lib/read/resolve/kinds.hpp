#pragma once

#include "base/failure.hpp"
#include "term/de_bruijn.hpp"
#include "term/syntax.hpp"

#include <optional>
#include <span>

namespace codb {

// A kind is a sort with the kinds of any parameters: `tm`, or `[tm]tm` for a variable that takes
// one argument. The checker infers those of free variables, as a type checker infers simple types.

/// What is being checked.
enum class Checking : std::uint8_t {
  terms,
  /// A free variable may stand for data.
  rule,
  /// Not yet linked, and its free variables may get their kinds where it is used.
  definition,
};

/// What the term after a `conjunct` step must be. Such steps separate the terms of premises, and of
/// equations that are joined by `and`.
enum class Conjunct : std::uint8_t {
  any,
  judgement,
  same, ///< of the sort of the one before
  number,
  string,
  datum,      ///< either of those
  same_datum, ///< whichever the one before is
};

/// A fault at one step of some de Bruijn terms.
class KindError : public Failure {
public:
  KindError(Code code, std::size_t step, const Message& message)
      : Failure(code, message), step_(step) {}

  [[nodiscard]] std::size_t step() const { return step_; }

private:
  std::size_t step_;
};

/// What a declared scope says of one variable. A bare name takes no spine, and is of any sort.
using DeclaredKind = std::optional<Kind>;

/// Checks that the terms are well kinded and of one sort, and gives their scope with its kinds.
/// `declared` has an entry for each of the first few `names`. Where there is an unknown, a sort
/// that nothing decides is no fault, since any would do.
[[nodiscard]] Scope check_kinds(const Syntax& syntax, const DeBruijn& terms,
                                const std::vector<std::string>& names,
                                std::span<const DeclaredKind> declared, Checking checking);

/// Whether reading `term` by name, with no declared scope, would find exactly `scope`.
[[nodiscard]] bool would_infer(const Syntax& syntax, const Store& store, Term term,
                               const Scope& scope);

} // namespace codb
