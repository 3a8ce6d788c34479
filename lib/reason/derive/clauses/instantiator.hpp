#pragma once

#include "reason/derive/clauses/clause.hpp"
#include "reason/problem.hpp"
#include "reason/unify/unifier.hpp"

namespace codb::derive {

/// An argument or a metavariable's value, opened: its scope ends with the variables that it binds.
struct OpenedTerm {
  Thinning thinning;
  NodeId node;
  Hint hint;

  OpenedTerm() = default;
  explicit OpenedTerm(Term body, Hint names = Hint::none)
      : thinning(body.thinning), node(body.node), hint(names) {}

  [[nodiscard]] Term body() const { return {node, thinning}; }
};

/// One use of a clause, with a slot for the value of each metavariable.
struct ClauseUse {
  const Clause* clause;
  OpenedTerm* slots;
  Width scope; ///< of the goal that it is used for
};

/// A `not` as one use of a clause has it, to be shown.
struct Denial {
  std::span<const Instruction> instructions; ///< from `deny` to `denied`
  /// The terms of each in turn. A `choose` has one, the unknown that stands for its variable.
  std::vector<Term> terms{};
  std::vector<Unknown> own_unknowns{}; ///< those, and one for each `_`
};

/// Instantiates clauses: matches a conclusion against a goal, and builds the premises, straight
/// from the clause's flat parts.
///
/// A conclusion is never built while the goal has the same constructors. A metavariable's first
/// occurrence just takes what stands there, so it needs no unknown and no occurs check. All the
/// rest goes to the unifier.
class Instantiator {
public:
  Instantiator(const ClauseSet& clause_set, Problem& problem, Unifier& unifier);

  /// Whether the conclusion unifies with a goal that has these `arguments`.
  [[nodiscard]] bool match(const ClauseUse& use, std::span<const OpenedTerm> arguments);
  [[nodiscard]] bool unify(Term left, Term right);

  /// Builds the terms of the parts from `first` to `end`. The span lasts until the next call.
  [[nodiscard]] std::span<const OpenedTerm> make(const ClauseUse& use, std::uint32_t first,
                                                 std::uint32_t end, Width locals);
  /// Gives an unknown to each metavariable that those parts are the first to use.
  void add_unknowns(const ClauseUse& use, std::uint32_t first, std::uint32_t end);

  /// Gives a new unknown to the variable of a `some`.
  void choose(const ClauseUse& use, const Instruction& instruction);
  /// `slots` and `scope` are those of a use of `clause`. It solves no unknown.
  [[nodiscard]] Denial denial(const Clause& clause, const Instruction& deny,
                              std::span<const Term> slots, Width scope);

  [[nodiscard]] std::span<const OpenedTerm> arguments_of(Term judgement);
  [[nodiscard]] Term constructed(Label label, std::span<const OpenedTerm> arguments, Width scope);
  /// Also replaces a solved unknown at the head of an argument by its solution.
  [[nodiscard]] Keys keys_of(std::span<OpenedTerm> arguments, Width scope);

  void show_roots(Compaction& compaction) { compaction.visit_each(leaves_); }

private:
  [[nodiscard]] bool match_constructor(const Part& part, Term term);
  [[nodiscard]] bool match_in_full(const ClauseUse& use, std::uint32_t place, Term term);
  void push_arguments(Term term, Buffer<OpenedTerm>& stack) const;

  [[nodiscard]] OpenedTerm made(const ClauseUse& use, const Part& part, Width locals);
  [[nodiscard]] OpenedTerm filled_hole(const ClauseUse& use, const Part& hole, Width locals);
  [[nodiscard]] Term given(const ClauseUse& use, const Part& part);
  [[nodiscard]] Term take_constructor(Label label, std::uint32_t count, Width scope);
  [[nodiscard]] std::span<const Term> take_spine(std::uint32_t count, Width scope);
  [[nodiscard]] Term abstraction(const OpenedTerm& argument, Width scope);
  [[nodiscard]] Term image_in_goal(const ClauseUse& use, const Part& image, Width scope);
  [[nodiscard]] Term new_unknown(const Part& part, Width home, Width parameters);
  [[nodiscard]] NodeId leaf(std::uint32_t number);

  const ClauseSet& clause_set_;
  Problem& problem_;
  Unknowns& unknowns_;
  Store& store_;
  Unifier& unifier_;
  Substituter substituter_;
  Buffer<NodeId> leaves_;
  Buffer<OpenedTerm> unmatched_; ///< a stack, with the next to match on top
  Buffer<OpenedTerm> made_;      ///< a stack, with the first argument on top
  Buffer<Term> spine_;
  Buffer<Term> images_;
  bool is_showing_ = false; ///< so no unknown is entered, and `_` gets no spine
};

} // namespace codb::derive
