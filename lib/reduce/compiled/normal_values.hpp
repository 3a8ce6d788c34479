#pragma once

#include "reduce/compiled/translation.hpp"
#include "reduce/lazy/machine.hpp"

namespace codb::compiled {

/// Turns normal forms into heap objects again. A pattern that looks under a binder is matched in
/// the store, and what its metavariables have matched must then go back to the machine.
///
/// They go as *inert* terms, whose constructors try no rules, and one that has not been evaluated
/// reads back at once as the node that it came from. So a rule that walks down a body does not
/// normalise it again at each level.
class NormalValues {
public:
  NormalValues(Store& store, lazy::Machine& machine, Translator& live)
      : store_(store), machine_(machine), live_(live) {}

  /// The most words that `add` needs.
  [[nodiscard]] static lazy::Word room_for(Term normal);
  [[nodiscard]] lazy::Ref add(Term normal);

  /// The normal form of `value`, if it is a thunk that `add` made, or a part of one.
  [[nodiscard]] std::optional<Term> find(lazy::Ref value, Width scope);

private:
  [[nodiscard]] Term inert(Term normal);
  [[nodiscard]] NodeId closure_for(Term abstraction);

  Store& store_;
  lazy::Machine& machine_;
  Translator& live_; ///< for the parts to which rules may yet apply
  NodeTable<NodeId> inert_forms_{no_node};
  HashMap<NodeId, NodeId> sources_; ///< the inverse of `inert_forms_`
  Buffer<lazy::Ref> fields_;
};

} // namespace codb::compiled
