#pragma once

#include "reduce/head/head_reducer.hpp"

namespace codb {

/// Atoms that each stand for a set of terms. A recursion whose argument grows, as `f 0`,
/// `f (succ 0)`, ... does, never repeats a term; with a wildcard for that argument it does.
///
/// `any` stands for every term. Each of the others stands for the terms that are stuck on a free
/// variable after so many lambdas, as `pred n` is, and whose normal forms contain those of certain
/// of their arguments.
class Wildcards {
public:
  Wildcards(Store& store, HeadReducer& reducer)
      : store_(store), reducer_(reducer), any_(store.add_unit(Label::cut)) {}

  [[nodiscard]] NodeId any() const { return any_; }
  /// The most specific wildcard for `term`, as far as a little work shows.
  [[nodiscard]] NodeId for_term(Term term);

  /// Whether a normal form with this variable, atom or wildcard at its head needs that of an
  /// argument.
  [[nodiscard]] bool needs_argument(NodeId head, std::size_t position) const;

private:
  /// What a wildcard other than `any` says of its terms.
  struct Stuck {
    std::size_t lambdas = 0;
    std::uint32_t needed = 0; ///< a bit for each lambda whose argument shows in the normal form
  };
  static constexpr std::size_t most_lambdas = 15;

  [[nodiscard]] Stuck meaning_of(NodeId head) const;
  [[nodiscard]] std::uint32_t needed_variables(const HeadForm& stuck, Width outer);

  Store& store_;
  HeadReducer& reducer_;
  NodeId any_;
};

} // namespace codb
