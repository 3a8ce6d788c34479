#pragma once

#include "base/budget.hpp"
#include "term/term.hpp"

#include <optional>
#include <span>

namespace codb {

/// Simultaneous hereditary substitution (the paper's `hSub`).
///
/// The paper carries a partition of each node's support down the term. Here the result is built
/// in the term's own scope, so one thinning says where a node's variables are, and one test against
/// the active set says whether the node can be returned as it is.
class Substituter {
public:
  explicit Substituter(Store& store) : store_(store) {}

  /// Replaces the variables that `active` keeps by `images`, which are in the same order and in
  /// the term's scope. Where a variable has a spine, its image is an abstraction, whose variables
  /// are then replaced by the spine (`hered`); or it is a bare variable, which takes the spine
  /// over.
  [[nodiscard]] Term substitute(Term term, Thinning active, std::span<const Term> images);

  /// The body of `binder`, with `arguments` for the variables that it binds.
  [[nodiscard]] Term instantiate(Term binder, std::span<const Term> arguments);

  /// The same, for a caller that must be able to pause: `resume` works until `visits` has reached
  /// `pause_at`, and gives the result once it has it.
  void start_instantiating(Term binder, std::span<const Term> arguments);
  [[nodiscard]] std::optional<Term> resume(std::uint64_t pause_at);
  [[nodiscard]] bool is_under_way() const { return !tasks_.empty(); }

  /// How many nodes all calls so far have looked inside.
  [[nodiscard]] std::uint64_t visits() const { return visits_.beats(); }

private:
  /// One substitution. Meeting an active variable with a spine starts another.
  struct Round {
    Thinning active;
    std::uint32_t first_image;
    std::uint32_t serial;
  };

  enum class Action : std::uint8_t {
    visit,
    pair,        ///< join the last two results
    bind,        ///< put the binder back on the last result
    instantiate, ///< the last results are a spine for this image
    end_round,
    remember, ///< cache the last result as that of this term
  };

  struct SubstitutionTask {
    Action action;
    Term term;
  };

  void visit(Term term);
  void visit_pair(Term term);
  void visit_binder(Term binder);
  void visit_spine(Term image, Term spine);
  void rebind(Term binder);
  void begin_round(Term binder);
  void end_round(Width scope);
  [[nodiscard]] bool is_active(Level level) const;
  [[nodiscard]] Term image_of(Level level, Width scope) const;
  [[nodiscard]] Thinning live_scope(Term term) const;

  Store& store_;
  Buffer<Round> rounds_;
  Buffer<Term> images_;
  Buffer<SubstitutionTask> tasks_;
  Buffer<Term> results_;
  Buffer<Term> spine_;
  HashMap<TermKey, Term> memo_;
  std::uint32_t next_serial_ = 0;
  Pulse visits_;
  std::uint64_t memo_from_ = 0;
};

} // namespace codb
