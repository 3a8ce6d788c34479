#pragma once

#include "term/collector.hpp"
#include "term/graph.hpp"
#include "term/substitution.hpp"

#include <optional>
#include <span>
#include <vector>

// An unknown is no variable, but a constructor of its own with its number as the first argument:
//
//   ?7[a, b]  =  unknown(7, a, b)
//
// So a new unknown changes no scope, and a term's thinning holds just the variables that a scope
// check is about. A variable of a higher kind is given to an unknown bare, and not eta-long, so
// nothing here needs a kind.
//
// An unknown's *home* is the outermost variables of the scope, which it may use without being given
// them (its level, in lambda Prolog). They are the problem's constants, and in a derivation also
// the *locals*: the variables of each `all` around the place where it was made. So in
// `all x. all y. p(?a)`, `?a` needs no spine `[x, y]`, and a new unknown costs the same at any
// depth. No term ever binds a variable of a home.
//
// A term is *flexible* if its head is an unknown, and *rigid* otherwise. An unknown is *bare* if it
// has no spine, and *open* while it has no solution. That solution is also called its *image*.
namespace codb {

enum class Unknown : std::uint32_t {};

/// Its number after a garbage collection.
[[nodiscard]] inline Unknown renumbered(Unknown unknown, const Survivors& alive) {
  return Unknown{alive.new_number(static_cast<std::size_t>(unknown))};
}

/// Beyond the constructors of any description.
constexpr Label unknown_label{UINT16_MAX};

/// The variable `k` of which `argument` is the bare or the eta-long form, if there is one.
[[nodiscard]] std::optional<Level> variable_given(const Store& store, Term argument);

/// The unknowns of a problem, and their solutions, with a trail for backtracking.
class Unknowns {
public:
  /// A state to backtrack to.
  struct Mark {
    std::size_t unknowns;
    std::size_t solved; ///< the length of the trail
  };

  /// Every term's scope starts with `constants` variables, which any solution may use.
  explicit Unknowns(Store& store, Width constants = 0)
      : store_(store), substituter_(store), constants_(constants) {}

  [[nodiscard]] Store& store() const { return store_; }
  [[nodiscard]] Width constants() const { return constants_; }

  [[nodiscard]] Unknown add() { return add(constants_); }
  [[nodiscard]] Unknown add(Width home);
  [[nodiscard]] Term bare(Unknown unknown, Width scope) const {
    return closed(nodes_[static_cast<std::size_t>(unknown)], scope);
  }
  [[nodiscard]] Term apply(Unknown unknown, std::span<const Term> spine, Width scope);
  /// A new unknown as the image for a metavariable with so many `parameters`. It may also use
  /// every variable of `scope`.
  [[nodiscard]] Term add_image(Width parameters, Width scope);
  /// `term` with `images`, which are in `scope`, for all of its variables.
  [[nodiscard]] Term instance(Term term, std::span<const Term> images, Width scope);

  [[nodiscard]] bool is_flexible(Term term) const {
    return store_.label(term.node) == unknown_label;
  }
  /// The unknown at the head of a flexible term. `spine` becomes its arguments.
  Unknown open(Term flexible, std::vector<Term>& spine);
  [[nodiscard]] Unknown at_head_of(NodeId flexible) const {
    if (store_.shape(flexible) == Shape::binder) flexible = store_.body(flexible);
    while (store_.shape(flexible) == Shape::pair) flexible = store_.left(flexible);
    return Unknown{store_.token_number(flexible)};
  }
  [[nodiscard]] bool is_bare(Term term) const {
    return is_flexible(term) && store_.shape(term.node) == Shape::binder;
  }
  /// Whether any unknown, solved or not, occurs in `root`. This takes constant time.
  [[nodiscard]] bool occur_in(NodeId root) const {
    return store_.has_token(root) && store_.shape(root) != Shape::unit;
  }

  /// Adds the unknowns that stand in `root` to `found`, perhaps more than once.
  void add_those_in(NodeId root, Buffer<Unknown>& found);

  [[nodiscard]] bool is_open(Unknown unknown) const {
    return state_of(unknown).solution == no_node;
  }
  /// `no_node` if it is open.
  [[nodiscard]] NodeId node_of_solution(Unknown unknown) const {
    return state_of(unknown).solution;
  }
  [[nodiscard]] Width home_of(Unknown unknown) const { return state_of(unknown).home; }
  /// Whether any home has been more than the constants.
  [[nodiscard]] bool have_locals() const { return have_locals_; }

  /// `solution` is in the scope of the unknown's home, and binds a variable for each argument.
  void solve(Unknown unknown, Term solution);
  /// Gives an open unknown, which has `parameters`, a smaller `home`. Of the variables that it
  /// loses by that, the `kept` ones become further arguments (raising, in Miller's terms).
  void move_out(Unknown unknown, Width parameters, Width home, std::span<const Level> kept);
  [[nodiscard]] Mark mark() const { return {states_.size(), trail_.size()}; }
  /// Forgets the unknowns and the solutions that came after `mark`.
  void undo(Mark mark);
  /// The unknown that this entry of the trail is about.
  [[nodiscard]] Unknown changed_at(std::size_t change) const { return trail_[change].unknown; }
  /// False if that entry only replaced a solution by an equivalent one.
  [[nodiscard]] bool was_open_at(std::size_t change) const {
    return trail_[change].before.solution == no_node;
  }

  /// With no solved unknown at its head.
  [[nodiscard]] Term head_form(Term term) {
    return is_flexible(term) ? flexible_head_form(term) : term;
  }
  /// As `head_form`, for the goal of a search whose variables are the first `locals` of the scope.
  ///
  /// Going under `all x` turns `?m` into `?m[x]`, and such spines would grow with the depth. So
  /// where `?m[x]` is given just the locals that follow its home, it is *entered*: a bare unknown
  /// whose home includes `x` stands for its body. If `?m` is later met with other arguments, it is
  /// *left*: that body is abstracted into a proper solution, and the unknowns in it are raised.
  [[nodiscard]] Term followed(Term term, Width locals);
  /// Leaves every unknown that has been entered.
  void leave_all();
  /// How often leaving an unknown has raised others, after which terms must be resolved again.
  [[nodiscard]] std::uint64_t exits() const { return exits_; }
  /// With no solved unknown anywhere.
  [[nodiscard]] Term resolved(Term term);
  /// Resolving one side may solve an unknown of the other, so this repeats until neither changes.
  void resolve_both(Term& left, Term& right) {
    for (std::uint64_t exits = UINT64_MAX; exits != exits_;) {
      exits = exits_;
      left = resolved(left);
      right = resolved(right);
    }
  }

  /// `body` with `spine` for its innermost variables. The others start the scope of the spine.
  [[nodiscard]] Term applied(Term body, std::span<const Term> spine);

  [[nodiscard]] std::uint64_t work_done() const { return visits_.beats() + substituter_.visits(); }

  // For garbage collection (unknowns_garbage.cpp). An unknown is alive while its token is.

  /// Must come before the store's mark, since no older token is found to be alive.
  void drop_spare_tokens() { nodes_.truncate(states_.size()); }
  /// Drops the changes that no `undo` to one of the `marks` needs, unless their unknowns are
  /// `watched`. It updates the marks, and gives the changes that are left.
  [[nodiscard]] Survivors compact_trail(std::span<Mark*> marks, const Survivors& watched);
  /// After all other roots have been visited: adds to `alive` the unknowns that those lead to, or
  /// that the trail has, and keeps their solutions.
  void keep_reachable(Compaction& compaction, Survivors& alive);
  /// After the sweep.
  void renumber(Compaction& compaction, const Survivors& alive);

private:
  struct UnknownState {
    Thinning thinning; ///< wider than the home if the unknown has been entered
    NodeId solution;
    Width home;

    [[nodiscard]] Term term() const { return {solution, thinning}; }
    [[nodiscard]] bool is_entered() const { return thinning.width() > home; }
    void show_roots(Compaction& compaction) {
      compaction.visit(solution);
      compaction.visit(thinning);
    }
  };
  struct Change {
    UnknownState before;
    Unknown unknown;
  };

  enum class Action : std::uint8_t {
    visit,
    pair,     ///< join the last two results
    bind,     ///< put the binder back on the last result
    remember, ///< cache the last result
    shorten,  ///< path compression: the last result becomes this unknown's solution
    leave,    ///< the last result is the body of this entered unknown
  };
  struct ResolutionTask {
    Action action;
    Term term;
  };

  [[nodiscard]] const UnknownState& state_of(Unknown unknown) const {
    return states_[static_cast<std::size_t>(unknown)];
  }
  void change(Unknown unknown, UnknownState now);
  [[nodiscard]] Term flexible_head_form(Term term);
  [[nodiscard]] Term unfolded(Term flexible, const UnknownState& solved);
  [[nodiscard]] Term entered(Term flexible, Width locals);
  [[nodiscard]] std::optional<Term> by_thinning(Term body, std::span<const Term> spine) const;

  // In resolution.cpp.
  void perform(ResolutionTask task);
  void start_resolving(Term term);
  void start_on_solution(Term flexible, const UnknownState& solved);
  void leave(Term flexible);
  void forget_results();
  [[nodiscard]] bool move_out_of(Term term, Width home);
  [[nodiscard]] Term with_bare_variables(Term term);

  Store& store_;
  Substituter substituter_;
  Width constants_;
  bool have_locals_ = false;
  std::uint64_t exits_ = 0;
  Buffer<NodeId> nodes_; ///< each unknown with no spine
  Buffer<UnknownState> states_;
  Buffer<Change> trail_;
  HashMap<TermKey, Term> cache_;
  /// Nodes that `leave` has found resolved, each with the largest home of its unknowns.
  HashMap<NodeId, Width> homes_;
  std::uint64_t remembers_from_ = 0;
  Buffer<ResolutionTask> tasks_;
  Buffer<Term> results_;
  Buffer<Term> members_;
  Buffer<NodeId> unvisited_;
  std::vector<Term> spine_;
  Pulse visits_;
};

} // namespace codb
