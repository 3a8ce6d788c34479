#pragma once

#include "reason/generate/sites.hpp"
#include "reason/generate/term_generator.hpp"

#include <functional>

namespace codb {

/// Offers simpler versions of a counterexample, which is one term or several. Each has fewer nodes,
/// or as many and a smaller datum, so to keep taking one that still fails comes to an end.
///
/// In a subterm's place goes a variable, the least term with some constructor, or one of its own
/// parts, and a list may lose a member. A closed subterm that occurs several times is also replaced
/// everywhere at once, since a rule such as `add(e, e)` or a type may need them equal.
class Shrinker {
public:
  using Take = std::function<bool(std::span<const Term>)>;

  Shrinker(Store& store, const Syntax& syntax, TermGenerator& generator)
      : store_(store), syntax_(syntax), generator_(generator), sites_(store, syntax) {}

  /// Calls `take` on each version, those that change an outer part first, until it returns true.
  /// Returns whether it did. `kinds` are those of `terms`, and `scope` those of their variables.
  bool offer(std::span<const Kind> scope, std::span<const Term> terms, std::span<const Kind> kinds,
             const Take& take);

private:
  bool offer_data(std::uint32_t site);
  bool offer_terms(std::uint32_t site);
  bool offer_shorter_lists(std::uint32_t site);
  [[nodiscard]] std::optional<Term> hoisted(std::uint32_t inner, std::span<const Kind> scope);
  bool offer_at(std::uint32_t site, Term part);
  bool offer_everywhere(NodeId old_node, NodeId new_node);

  Store& store_;
  const Syntax& syntax_;
  TermGenerator& generator_;
  // Of the present call.
  std::vector<Term> terms_;
  const Take* take_ = nullptr;
  Sites sites_;
};

} // namespace codb
