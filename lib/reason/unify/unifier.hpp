#pragma once

#include "reason/suspensions.hpp"
#include "reason/unify/conversion.hpp"
#include "reason/unify/dependencies.hpp"

#include <memory>

namespace codb {

enum class Unification : std::uint8_t {
  solved,
  postponed, ///< some equations are outside the pattern fragment, and wait
  clash,     ///< two heads differ
  cycle,     ///< an unknown would contain itself
  escape,    ///< an unknown would need a variable that it is not given
};

[[nodiscard]] constexpr bool has_failed(Unification outcome) {
  return outcome >= Unification::clash;
}

/// Why an equation waits.
enum class Obstacle : std::uint8_t {
  no_pattern,
  rule,      ///< a rewrite rule may apply, once more is known
  eta_cycle, ///< an unknown occurs in its image, where eta may remove it
  eta,       ///< only eta would solve it, as with `\x. ?g[x] == h`, and only beta was asked for
};

/// Two terms in one scope.
struct Equation {
  Term left;
  Term right;
  std::uint32_t binders = 0; ///< for `Unifier::names_in`
  Obstacle obstacle = Obstacle::no_pattern;
};

/// Higher-order pattern unification (Miller's), which finds the most general unifier.
///
/// An equation outside the pattern fragment, such as `?m[c] == c`, is postponed until one of its
/// unknowns is solved.
///
/// A pattern's spine is a thinning and a permutation. So the scope check is one inclusion of
/// thinnings, and pruning enters only those subterms whose thinnings show a variable to be lost.
class Unifier {
public:
  struct Mark {
    Unknowns::Mark unknowns;
    SuspensionsMark postponed;
    std::size_t binders;
  };

  explicit Unifier(Unknowns& unknowns)
      : unknowns_(unknowns), store_(unknowns.store()), substituter_(store_), hints_(store_),
        postponed_(unknowns) {}

  /// Adds an equation to those so far. After a failure, `undo` must come next.
  [[nodiscard]] Unification unify(Term left, Term right);
  /// Solves a whole problem: the first and second of `sides`, the third and fourth, and so on. No
  /// unknown may have been solved before, and nothing can be undone.
  [[nodiscard]] Unification unify_pairs(std::span<const Term> sides, Budget& steps);
  /// Likewise up to `conversion`, which must outlive this. Images are terms that have normal forms.
  [[nodiscard]] Unification unify_pairs(std::span<const Term> sides, Budget& steps,
                                        Conversion& conversion);

  [[nodiscard]] bool reduces() const { return conversion_ != nullptr; }

  /// After a failure, the parts that caused it.
  [[nodiscard]] Equation culprit() const { return current_; }
  /// After a cycle or an escape, the unknown that had no solution, and the variable that it lacked.
  [[nodiscard]] Unknown last_assigned() const { return last_assigned_; }
  [[nodiscard]] Level escaped() const { return escaped_; }
  [[nodiscard]] const Suspensions<Equation>& postponed() const { return postponed_; }
  /// For each variable in the scope of such an equation, the user's name for it, if its binder is
  /// in the terms that were unified and has one.
  [[nodiscard]] std::vector<std::string_view> names_in(const Equation& equation) const;

  [[nodiscard]] Mark mark() const { return {unknowns_.mark(), postponed_.mark(), binders_.size()}; }
  void undo(const Mark& mark) {
    assert(!dependencies_);
    unknowns_.undo(mark.unknowns);
    postponed_.undo(mark.postponed);
    binders_.truncate(mark.binders);
  }
  /// Where either of two unknowns could take the other, the first `count` are the ones left open.
  void spare_oldest(std::size_t count) { spared_ = count; }
  /// Ignores the equations postponed so far, until the next `undo`.
  void set_postponed_aside() { postponed_.set_aside(); }

  [[nodiscard]] std::uint64_t work_done() const {
    return visits_.beats() + substituter_.visits() + unknowns_.work_done() +
           (dependencies_ ? dependencies_->work_done() : 0);
  }

  // For garbage collection (garbage.cpp).

  /// Drops what no `undo` to one of the `marks` needs. They are in their order, and are updated.
  void compact(std::span<Mark* const> marks);
  [[nodiscard]] Suspensions<Equation>& postponed() { return postponed_; }
  void show_roots(Compaction& compaction);
  void renumber_unknowns(const Survivors& alive, std::size_t former_count);

private:
  using Postponed = Suspensions<Equation>;
  using Woken = std::span<const Postponed::Number>;

  /// A pattern: an unknown that is given distinct bound variables.
  struct AppliedUnknown {
    Unknown unknown;
    std::vector<Level> given;
    Thinning visible; ///< those, and its home
  };

  /// A binder that an equation has gone under, kept so that messages can use its names.
  struct NamedBinder {
    Hint hint;
    Width first_level;
    std::uint32_t outer; ///< one more than its place in `binders_`, or 0
  };

  [[nodiscard]] static bool is_within(Thinning part, Thinning all) {
    return unite(part, all) == all;
  }
  /// The `binders` of an equation that is under one more than the current one is.
  [[nodiscard]] std::uint32_t enter(Hint hint) {
    if (hint == Hint::none) return current_.binders;
    binders_.push({hint, current_.left.scope(), current_.binders});
    return static_cast<std::uint32_t>(binders_.size());
  }
  [[nodiscard]] Term simplified(Term term) {
    return conversion_ == nullptr ? unknowns_.resolved(term) : conversion_->normal_form(term);
  }

  [[nodiscard]] std::optional<AppliedUnknown> as_pattern(Term term);
  [[nodiscard]] Unification run(Budget* steps, Woken woken = {});
  [[nodiscard]] Unification run_worklist(Budget* steps, Woken woken);
  [[nodiscard]] Equation next_equation(Woken& woken);
  void postpone(std::size_t changes_before);
  [[nodiscard]] bool are_equal(Term left, Term right);
  [[nodiscard]] Unification step(Term left, Term right);
  [[nodiscard]] bool try_fast_assignment(Term left, Term right);
  [[nodiscard]] bool is_evident_solution(Unknown unknown, Term term);
  [[nodiscard]] bool has_unknown_in_spine(NodeId flexible) const;
  [[nodiscard]] bool has_lower_rank(Unknown one, Unknown other);
  [[nodiscard]] Unification solve_flexible(Term left, Term right);
  [[nodiscard]] Unification decompose(Term left, Term right);
  [[nodiscard]] bool should_take_other(const AppliedUnknown& one, const AppliedUnknown& other);

  // In assignment.cpp.
  void solve(Unknown unknown, Term solution);
  [[nodiscard]] bool is_in_scope(Term term, Thinning visible);
  [[nodiscard]] Unification assign(const AppliedUnknown& pattern, Term term);
  [[nodiscard]] Unification assign_unresolved(const AppliedUnknown& pattern, Term term);
  [[nodiscard]] Unification assign_resolved(const AppliedUnknown& pattern, Term term);
  [[nodiscard]] Unification confine(const AppliedUnknown& pattern, Term term);
  [[nodiscard]] bool move_to_home_of(const AppliedUnknown& pattern, Term flexible);
  [[nodiscard]] Unification check_occurrences(Unknown unknown, Term term);
  [[nodiscard]] Unification prune(Term term, Thinning visible);
  void narrow(const AppliedUnknown& pattern, const std::vector<bool>& is_kept);
  [[nodiscard]] Term abstracted(const AppliedUnknown& pattern, Term term);
  void push_parts(Term term);
  template <class Key> [[nodiscard]] Unification visit_rigid_parts_first(Term term, auto visit);

  // In up_to_conversion.cpp.
  void reduce_heads();
  [[nodiscard]] Unification step_up_to(Term left, Term right);
  [[nodiscard]] bool awaits_reduction(Term term);
  [[nodiscard]] bool may_vanish_by_eta(Term occurrence, Term image);
  void expand_by_eta(Term left, Term right);
  [[nodiscard]] bool abstract_applied_unknowns(Postponed::Number first);
  [[nodiscard]] std::optional<AppliedUnknown> as_applied_pattern(Term term, Width& applied);
  void abstract(const AppliedUnknown& pattern, Width applied);

  Unknowns& unknowns_;
  Store& store_;
  Substituter substituter_;
  HintEraser hints_;
  Buffer<NamedBinder> binders_;
  Buffer<std::uint8_t> ranks_; ///< for union by rank; only a heuristic, so `undo` leaves it alone
  std::size_t spared_ = 0;
  Buffer<Equation> worklist_;
  Postponed postponed_;
  /// The priority of the woken equation whose parts are in `worklist_`. The first part to be
  /// postponed takes it over.
  std::optional<Postponed::Priority> woken_priority_;
  bool is_priority_taken_ = false;
  Postponed::Number numbers_dropped_ = 0; ///< by `compact`; priorities must go on rising
  Buffer<Unknown> watched_;
  Equation current_;
  Unknown last_assigned_{};
  Level escaped_{};
  Buffer<Term> parts_;
  Buffer<Term> flexible_parts_;
  Buffer<NodeId> nodes_;
  Buffer<ArgumentPair> arguments_;
  std::vector<Term> spine_;
  Pulse visits_;

  // Only for `unify_pairs`.
  std::unique_ptr<Dependencies> dependencies_;
  std::uint64_t work_on_resolved_ = 0;
  bool has_spines_ = false;
  Conversion* conversion_ = nullptr;
  bool uses_eta_ = false;
  std::optional<Equation> first_by_eta_; ///< the first to need eta, if only beta was asked for
};

} // namespace codb
