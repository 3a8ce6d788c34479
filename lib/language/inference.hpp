#pragma once

#include "language/rule.hpp"

namespace codb {

/// One step of a rule's premises or of a goal. They are a flat list, so that nothing recurses on
/// them. For example, `all x. J => P` is
///
///   introduce(x)  assume(J)  prove(P)  discharge  forget
///
/// and `not P or some x. Q` is
///
///   either  deny  prove(P)  denied  otherwise  choose(x)  prove(Q)  chosen  joined
struct Premise {
  enum class Op : std::uint8_t {
    prove,
    introduce,
    forget,
    assume,
    discharge,
    compare_terms, ///< the one at `first_term` and the next
    compare_data,  ///< `left` and `right`, as in `n < m + 1`
    compute,       ///< the reader's own: `num(n + 1)` is `num(#3)`, with the premise `#3 == n + 1`
    step,          ///< `a -> b`, for the term at `first_term` and the next
    either,
    otherwise,
    joined,
    deny,
    denied,
    choose,
    chosen,
  };

  Op op;
  std::uint32_t first_term = 0; ///< its place among the terms of the rule or the goal
  Relation relation = Relation::equal;
  /// The variable that is introduced or chosen; or the metavariables in `left` and `right`, each of
  /// which is also one of the premise's terms.
  std::vector<std::string> names{};
  /// A metavariable in these is given by its place in `names`.
  Expression left{};
  Expression right{};

  /// How many terms it has, from `first_term` on.
  [[nodiscard]] std::size_t term_count() const {
    switch (op) {
    case Op::prove:
    case Op::assume: return 1;
    case Op::compare_terms:
    case Op::step: return 2;
    case Op::compare_data:
    case Op::compute: return names.size();
    default: return 0;
    }
  }

  /// Whether it starts an `all`, a `=>`, an `or`, a `not` or a `some`.
  [[nodiscard]] bool opens() const {
    return op == Op::introduce || op == Op::assume || op == Op::either || op == Op::deny ||
           op == Op::choose;
  }
  /// Whether it ends the innermost of those.
  [[nodiscard]] bool closes() const {
    return op == Op::forget || op == Op::discharge || op == Op::joined || op == Op::denied ||
           op == Op::chosen;
  }
};

/// An inference rule as it was read, with its kinds checked.
struct Inference {
  std::string name;
  /// The metavariables, and the variables of each `all` and `some`.
  Scope scope;
  /// The conclusion, and then the terms of the premises. Each starts with a `conjunct` step, since
  /// their sorts may differ.
  DeBruijn terms;
  std::vector<Premise> premises;
};

/// `property NAME: CONCLUSION if PREMISES`, with its kinds checked. It has the shape of two goals
/// over one scope, so each list can be run as a goal is, on a problem made of `scope` and `terms`.
struct Property {
  std::string name;
  /// A named metavariable `e`, which is for all terms, is here the unknown `?e`. The other entries
  /// are the reader's own: for each `_`, each variable of `all` or `some`, and arithmetic.
  Scope scope;
  /// Those of the conclusion, and then those of the premises.
  DeBruijn terms;
  std::vector<Premise> premises; ///< none if it has no `if`
  std::vector<Premise> conclusion;
};

/// Makes names unique, since no written name has it. The kind checker takes each variable of an
/// `all` for a free one, so two that are both written `x` become `x#2` and `x#3`. A metavariable
/// for arithmetic is just `#3`.
constexpr char serial_sign = '#';

[[nodiscard]] constexpr std::string_view written_name(std::string_view name) {
  return name.substr(0, name.find(serial_sign));
}

/// Each `_` in a goal gets a name of its own that starts with this, such as `_##3`.
constexpr std::string_view wildcard_of_goal = "_##";

[[nodiscard]] constexpr bool is_wildcard_of_goal(std::string_view name) {
  return name.starts_with(wildcard_of_goal);
}

/// The variable of a `some` has this after its written name, as in `x#?#3`.
constexpr std::string_view existential_mark = "#?";

[[nodiscard]] constexpr bool is_existential(std::string_view name) {
  return name.find(existential_mark) != std::string_view::npos;
}

/// In a syntax that has been given its judgements, they are the constructors of the last sort.
[[nodiscard]] inline Sort judgement_sort(const Syntax& syntax) {
  return static_cast<Sort>(syntax.sort_names().size() - 1);
}

} // namespace codb
