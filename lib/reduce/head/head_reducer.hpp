#pragma once

#include "base/budget.hpp"
#include "term/substitution.hpp"

#include <array>

namespace codb {

/// A lambda term on its way to head normal form, as `\binders. head arguments`.
class HeadForm {
public:
  enum class Progress : std::uint8_t {
    under_way,
    normal,
    unsolvable, ///< it is proved to have no head normal form
  };

  HeadForm(const Store& store, Term term);

  [[nodiscard]] Progress progress() const { return progress_; }
  [[nodiscard]] const Buffer<Hint>& binders() const { return binders_; }
  /// A variable or an atom once it is normal, and until then a lambda.
  [[nodiscard]] Term head() const { return head_; }
  [[nodiscard]] std::size_t argument_count() const { return arguments_.size(); }
  [[nodiscard]] Term argument(std::size_t position) const {
    return arguments_[arguments_.size() - 1 - position];
  }

  /// Whether the next step applies a function to itself, which is how every fixed point unfolds.
  [[nodiscard]] bool is_at_self_application() const {
    return !arguments_.empty() && arguments_.back() == head_ && progress_ != Progress::normal;
  }

  /// The head applied to its first `count` arguments, in the scope inside the binders.
  [[nodiscard]] Term prefix(Store& store, std::size_t count) const;
  [[nodiscard]] Term body(Store& store) const { return prefix(store, arguments_.size()); }

private:
  friend class HeadReducer;

  /// A state to compare later ones with, renewed at doubling intervals (Brent's cycle test).
  struct Checkpoint {
    Term head;
    std::array<Term, 8> first_arguments;
    std::size_t arguments = 0;
    std::size_t untouched = 0; ///< the last arguments, which no step has taken since
    std::uint64_t age = 0;
    std::uint64_t lifetime = 0;
  };

  void find_head(const Store& store);

  Progress progress_ = Progress::under_way;
  Buffer<Hint> binders_;
  Term head_;
  Buffer<Term> arguments_; ///< last first
  Checkpoint checkpoint_;
};

/// Head reduction on the nodes of the store, where equal reducts are recognised at once.
///
/// A term that head-reduces to itself, perhaps under binders and with more arguments, is
/// unsolvable; and so is whatever applies it.
class HeadReducer {
public:
  HeadReducer(Store& store, Budget& steps) : store_(store), steps_(steps), substituter_(store) {}

  /// Takes one step. The form must not be normal.
  void step(HeadForm& form);
  /// Steps until it is no longer under way, or `work_done` has reached `pause_at`.
  void advance(HeadForm& form, Work pause_at);

  /// A step cannot pause, so one through a vast function should wait until the work that its caller
  /// has been given, `earned`, is in proportion.
  [[nodiscard]] bool can_afford(Term function, Work earned) const {
    constexpr Work free_of_charge = 1U << 15U;
    return std::min(store_.tree_size(function.node), store_.size()) <= free_of_charge + earned * 4;
  }

  [[nodiscard]] Work work_done() const { return moves_.beats() + substituter_.visits(); }

private:
  void contract(HeadForm& form);
  [[nodiscard]] bool repeats_checkpoint(const HeadForm& form);
  [[nodiscard]] bool unfolds_for_ever(const HeadForm& form);

  Store& store_;
  Budget& steps_;
  Substituter substituter_;
  HashMap<NodeId, bool> is_unsolvable_;
  Pulse moves_;
};

} // namespace codb
