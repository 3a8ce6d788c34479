#pragma once

#include "reason/derive/clause.hpp"
#include "reason/problem.hpp"
#include "reason/unifier.hpp"

namespace codb::derive {

/// An argument or a metavariable's value, opened: its scope ends with the variables that it binds.
struct Opened {
  Thinning thinning;
  NodeId node;
  Hint hint;

  Opened() = default;
  explicit Opened(Term body, Hint names = Hint::none)
      : thinning(body.thinning), node(body.node), hint(names) {}

  [[nodiscard]] Term body() const { return {node, thinning}; }
};

/// One use of a clause.
struct Use {
  const Clause* clause;
  Opened* slots;
  Width scope; ///< of the goal that it is used for
};

/// Matches conclusions and makes premises, straight from their parts.
///
/// A conclusion is never made while the goal has the same constructors. A metavariable's first
/// occurrence just takes what stands there, so it needs no unknown and no occurs check. All the
/// rest goes to the unifier.
class Instances {
public:
  Instances(const Program& program, Problem& problem, Unifier& unifier);

  /// Whether the conclusion unifies with a goal that has these `arguments`.
  [[nodiscard]] bool match(const Use& use, std::span<const Opened> arguments);
  [[nodiscard]] bool unify(Term left, Term right);

  /// The terms whose parts these are. They last until the next call.
  [[nodiscard]] std::span<const Opened> make(const Use& use, std::uint32_t first, std::uint32_t end,
                                             Width locals);
  /// Gives an unknown to each metavariable that those parts are the first to use.
  void add_unknowns(const Use& use, std::uint32_t first, std::uint32_t end);

  [[nodiscard]] std::span<const Opened> arguments_of(Term judgement);
  [[nodiscard]] Term constructed(Label label, std::span<const Opened> arguments, Width scope);
  /// It also puts the arguments in head form.
  [[nodiscard]] Keys keys_of(std::span<Opened> arguments, Width scope);

private:
  [[nodiscard]] bool match_constructor(const Part& part, Term term);
  [[nodiscard]] bool match_in_full(const Use& use, std::uint32_t place, Term term);
  void push_arguments(Term term, Buffer<Opened>& stack) const;

  [[nodiscard]] Opened made(const Use& use, const Part& part, Width locals);
  [[nodiscard]] Opened filled_hole(const Use& use, const Part& hole, Width locals);
  [[nodiscard]] Term given(const Use& use, const Part& part);
  [[nodiscard]] Term take_constructor(Label label, std::uint32_t count, Width scope);
  [[nodiscard]] std::span<const Term> take_spine(std::uint32_t count, Width scope);
  [[nodiscard]] Term abstraction(const Opened& argument, Width scope);
  [[nodiscard]] Term image_in_goal(const Use& use, const Part& image, Width scope);
  [[nodiscard]] Term new_unknown(const Part& part, Width home, Width parameters);
  [[nodiscard]] NodeId leaf(std::uint32_t number);

  const Program& program_;
  Problem& problem_;
  Unknowns& unknowns_;
  Store& store_;
  Unifier& unifier_;
  Substituter substituter_;
  Buffer<NodeId> leaves_;
  Buffer<Opened> unmatched_; ///< the next is last
  Buffer<Opened> made_;      ///< likewise the first argument
  Buffer<Term> spine_;
  Buffer<Term> images_;
};

} // namespace codb::derive
