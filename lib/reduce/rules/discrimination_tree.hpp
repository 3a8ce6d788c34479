#pragma once

#include "base/budget.hpp"
#include "reduce/rules/rule_index.hpp"

#include <span>
#include <vector>

namespace codb {

/// One subterm in a flatterm: a left side written out root first, as `f`, `g`, `*`, `a` for
/// `f(g(x), a)`. A metavariable is a wildcard, and its arguments are left out.
struct FlatSubterm {
  /// All that the tree looks at. It does not tell one bound variable from another.
  struct Symbol {
    std::uint32_t code = 0; ///< from a constructor's label or a datum's node; 0 for the wildcard
    std::uint32_t arity = 0;

    [[nodiscard]] bool is_wildcard() const { return code == 0; }
  };

  Term term;
  Symbol symbol;
  std::uint32_t parent;
  std::uint32_t argument; ///< which of its parent's it is, from 0
  std::uint32_t end;      ///< the place of the first subterm that is not inside this one
};

[[nodiscard]] std::vector<FlatSubterm> flatterm_of(const Store& store, Term left_side);

/// A trie of flatterms. It narrows the rules down to the few that may overlap a left side, so that
/// comparing every rule with every other is not quadratic.
class DiscriminationTree {
public:
  enum class Query : std::uint8_t {
    unifiable,    ///< left sides that may unify with the term
    more_general, ///< left sides that may have the term as an instance
  };

  void add(std::span<const FlatSubterm> left_side, RuleNumber rule);

  /// The candidates for the subterm at the place `root`; the caller must still match or unify.
  /// For `more_general`, a symbol comes before a wildcard, from the left: `f(a, *)`, `f(*, b)`,
  /// `f(*, *)`. Equal flatterms come in the order in which they were added.
  [[nodiscard]] std::vector<RuleNumber> find(Query query, std::span<const FlatSubterm> term,
                                             std::uint32_t root, Budget& budget) const;

private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Edge {
    std::uint32_t from;
    FlatSubterm::Symbol symbol;
  };
  struct Branch {
    std::uint32_t arity = 0; ///< of the symbol that leads here
    std::uint32_t first_child = none;
    std::uint32_t sibling = none;
    std::vector<RuleNumber> rules{}; ///< whose left sides end here
  };

  HashMap<Edge, std::uint32_t> edges_;
  std::vector<Branch> branches_{Branch{}};
};

} // namespace codb
