#pragma once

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
      : store_(store), syntax_(syntax), generator_(generator) {}

  /// Calls `take` on each version, those that change an outer part first, until it returns true.
  /// Returns whether it did. `kinds` are those of `terms`, and `scope` those of their variables.
  bool offer(std::span<const Kind> scope, std::span<const Term> terms, std::span<const Kind> kinds,
             const Take& take);

private:
  static constexpr std::uint32_t no_site = UINT32_MAX;

  /// A subterm. They are listed in prefix order, so its own parts come straight after it.
  struct Site {
    Term part;
    Kind kind; ///< as an argument, so with the variables that are bound just above `part`
    std::uint32_t parent;
    std::uint32_t place; ///< among its parent's arguments, or among the terms
    bool is_count = false;
    std::uint32_t end = 0; ///< of its parts
  };

  void list_sites(std::span<const Kind> kinds);
  [[nodiscard]] std::vector<Site> arguments_of(std::uint32_t site) const;
  [[nodiscard]] std::vector<Kind> scope_at(std::uint32_t site) const;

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
  std::span<const Kind> scope_;
  std::vector<Term> terms_;
  const Take* take_ = nullptr;
  std::vector<Site> sites_;
};

} // namespace codb
