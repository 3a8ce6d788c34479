#pragma once

#include "language/rule.hpp"
#include "reduce/rules/match.hpp"
#include "term/collector.hpp"
#include "term/graph.hpp"
#include "term/substitution.hpp"

#include <vector>

namespace codb {

/// A rule's left side, or the pattern of a condition, as a list of tests on the nodes of a term,
/// root first.
class Pattern {
public:
  /// Only a left side must start with a constructor.
  enum class Role : std::uint8_t { left_side, condition };

  /// The scope of `side` starts with `metavariables`. Throws Failure if it is not a higher-order
  /// pattern.
  Pattern(const Store& store, Term side, const Scope& metavariables, Role role = Role::left_side);

  /// How many nodes below its root it looks at.
  [[nodiscard]] std::uint32_t reach() const { return reach_; }

  /// How many occurrences of metavariables it has.
  [[nodiscard]] std::size_t holes() const { return holes_.size(); }

  /// Calls `visit(label, depth)` for each node that it asks for, which is `depth` below its root.
  void for_each_label(auto visit) const {
    for (const Test& test : tests_) {
      if (test.expect != Expect::anything) visit(test.label, test.depth);
    }
  }

  void show_roots(Compaction& compaction);

private:
  friend class Matcher;

  enum class Expect : std::uint8_t { pair, binder, same_node, bound_variable, anything };

  struct Test {
    Expect expect;
    Label label;
    /// A binder's width, a node's id, or a variable's place among those that the pattern binds.
    std::uint32_t number;
    std::uint32_t depth; ///< below the root
  };

  /// An occurrence of a metavariable, such as the `b[y, x]` in `two(x y. b[y, x])`.
  struct Hole {
    Level metavariable;
    std::vector<Level> given; ///< its arguments, among the variables that the pattern binds
    Thinning allowed;         ///< the same as a set: only these may occur in what it matches
    bool is_in_order;         ///< `given` is sorted, so no variable need be renamed
  };

  void add_hole(const Store& store, Term term, const Scope& metavariables, Role role);

  std::vector<Test> tests_;
  std::vector<Hole> holes_;
  Width metavariables_;
  std::uint32_t reach_ = 0;
};

/// Matches patterns against terms.
class Matcher {
public:
  Matcher(Store& store, Substituter& substituter)
      : store_(store), substituter_(substituter), hints_(store) {}

  [[nodiscard]] Match match(const Pattern& pattern, Term term);

  /// A metavariable whose subterm uses bound variables that are not among its arguments.
  struct Lack {
    std::size_t hole; ///< among the pattern's metavariables, as they are written
    Thinning needed;  ///< of the variables bound there: those that it is given, and those it lacks
  };
  /// The first of those, if nothing else keeps `pattern` from matching.
  [[nodiscard]] std::optional<Lack> match_but_for_lack(const Pattern& pattern, Term term);

  /// After a match: what each metavariable stands for, in the scope of the term.
  [[nodiscard]] std::span<const Term> images() const { return {images_.begin(), images_.end()}; }

  /// Must follow a garbage collection.
  void forget() { hints_.forget(); }

private:
  [[nodiscard]] bool has_shape(const Pattern& pattern, Term term);
  [[nodiscard]] bool passes(const Pattern::Test& test, Term term, Width scope);
  [[nodiscard]] Term image_for(const Pattern::Hole& hole, Term subterm, Width scope);

  Store& store_;
  Substituter& substituter_;
  HintEraser hints_;
  Buffer<Term> waiting_;
  Buffer<Term> in_holes_;
  Buffer<Term> images_;
};

} // namespace codb
