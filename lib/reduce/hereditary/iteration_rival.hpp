#pragma once

#include "base/turns.hpp"
#include "reduce/hereditary/head_first.hpp"
#include "reduce/reduction.hpp"

namespace codb {

/// The HeadFirstEngine as the rival of another engine. It gets a small share of the time at first,
/// and most of it once it has seen an iteration that the other would take long over. It works in a
/// store of its own, so it leaves nothing behind when it gives up.
class IterationRival {
public:
  IterationRival(Store& store, Term term, const Reduction& reduction)
      : store_(store), term_(term), steps_({.steps = reduction.max_steps}) {}

  /// Catches up with another engine that has done `elapsed` in all, in the lazy engine's unit of
  /// work. Its failures are ignored, since they prove nothing about the term.
  [[nodiscard]] std::optional<Term> take_turn(Work elapsed);
  /// For when the other engine has failed. The rival then drops out.
  [[nodiscard]] std::optional<Term> take_last_turn();
  void drop_out() { search_.drop_out(); }

  /// Roughly.
  [[nodiscard]] std::size_t bytes_held() const;
  [[nodiscard]] std::uint64_t steps() const { return steps_.steps(); }

private:
  struct Search {
    Search(const Store& from, Term term, Budget& steps)
        : engine(store, copy_term(from, term, store).value(), steps) {}

    Store store;
    HeadFirstEngine engine;
  };

  [[nodiscard]] std::optional<Term> run(Work share, Work most_extra);

  Store& store_;
  Term term_;
  Budget steps_;
  Entrant<Search> search_;
};

} // namespace codb
