#pragma once

#include "reason/generate/choices.hpp"
#include "reason/generate/random.hpp"

namespace codb {

/// Makes random terms of any syntax. It learns about the syntax as it goes, so each thread needs
/// its own, but what it draws depends only on the arguments of a call. It holds no term.
///
/// A `scope` is the kinds of the variables that a term may use, outermost first. For a `kind` such
/// as `[tm]tm` the result is an abstraction, and for `int` a datum. A size is a `tree_size`.
class TermGenerator {
public:
  explicit TermGenerator(const Syntax& syntax) : choices_(syntax) {}

  /// Makes this literal and its neighbours as likely as other data. A rule that mentions 100 is
  /// seldom tried by chance.
  void favour(const Datum& literal);

  /// Nothing if there is no term of that kind.
  [[nodiscard]] std::optional<std::uint32_t> least_size(std::span<const Kind> scope,
                                                        const Kind& kind);

  /// It has at most `size` nodes, and nearly so many if the syntax allows; but if no term is that
  /// small, it is one of the least. Most of its binders are used.
  [[nodiscard]] std::optional<Term> random_term(Store& store, Random& random,
                                                std::span<const Kind> scope, const Kind& kind,
                                                std::uint32_t size);
  /// Small, and so often repeated.
  [[nodiscard]] Datum random_datum(Random& random, Sort sort) const;

  /// Always the same one. It is a variable if it can be, and its data are 0 or empty.
  [[nodiscard]] std::optional<Term> least_term(Store& store, std::span<const Kind> scope,
                                               const Kind& kind);
  /// The least term with each constructor of `sort`.
  [[nodiscard]] std::vector<Term>
  least_with_each_constructor(Store& store, std::span<const Kind> scope, Sort sort);

private:
  class Drawing;

  Choices choices_;
  std::map<Sort, std::vector<Datum>> favoured_;
};

} // namespace codb
