#pragma once

#include "compare/difference.hpp"
#include "compare/relation.hpp"
#include "reduce/lazy/value_stack.hpp"

namespace codb {

/// Compares two lambda terms head by head, on the lazy machine. It builds no node and drops what it
/// has compared, so two numerals take constant memory.
///
/// The pairs still to compare are the *frontier*, from left to right. Each round gives half its
/// work to the first and shares the rest among the others, so a pair that never ends cannot hide a
/// difference to its right.
class ValueProver {
public:
  /// With `locates` it keeps the paths, and goes on until no difference can be further left.
  ValueProver(Store& store, Term left, Term right, Equality equality, Budget& steps, bool locates);

  [[nodiscard]] Finding advance(Work work);
  [[nodiscard]] Work work_done() const { return values_.work_done(); }

  /// Whether `difference` has something to give. Only for a prover that locates.
  [[nodiscard]] bool has_difference() const { return found_.has_value(); }
  /// The leftmost so far. This ends the search.
  [[nodiscard]] Difference difference();

private:
  using PathId = std::uint32_t;

  /// Where a pair of values stands in the two terms.
  struct PairPosition {
    Width scope;
    PathId path;
  };

  /// The last step of a path: `times` into argument `argument` of `arguments`, or, with no
  /// arguments, under that many lambdas.
  struct PathLink {
    PathId before;
    lazy::Word argument;
    lazy::Word arguments;
    NodeId lambda;
    std::uint64_t times;
  };

  enum class Outcome : std::uint8_t { goes_on, paused, differs };

  [[nodiscard]] bool search(std::size_t pair, Work work);
  [[nodiscard]] Outcome compare_top(Work pause_at);
  void close_both(const lazy::Head& left, const lazy::Head& right);
  void pass_lambdas(const lazy::Head& left, const lazy::Head& right);
  void pair_arguments(lazy::Word count);
  [[nodiscard]] PathId extended(PathId path, const PathLink& step, bool is_only_child);
  void set_aside_top();
  void restore_top();

  // Indices into the machine's roots, `values_.held()`: a scratch slot, the two values that differ,
  // and then two for each pair of the frontier.
  static constexpr std::size_t aside = 0;
  static constexpr std::size_t differing = 1;
  static constexpr std::size_t first_of_frontier = 3;

  Store& store_;
  Equality equality_;
  Budget& steps_;
  bool locates_;
  lazy::ValueStack values_;
  Buffer<PairPosition> frontier_;
  Buffer<PairPosition> stacked_; ///< for the pairs on the stack of `values_`
  Buffer<PathLink> paths_;
  PathId first_own_path_ = 0; ///< those from here on belong to the search in hand
  Buffer<lazy::Ref> moving_;
  std::optional<PairPosition> found_;
  bool has_met_black_hole_ = false;
};

} // namespace codb
