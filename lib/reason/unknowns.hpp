#pragma once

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
// An unknown's *home* is the outermost variables, which it may use without being given them: the
// constants, and in a derivation also the variables of each `all` around the place where it was
// made. So making one costs the same at any depth. No term ever binds a variable of a home.
namespace codb {

enum class Unknown : std::uint32_t {};

/// Beyond the constructors of any description.
constexpr Label unknown_label{UINT16_MAX};

/// The variable `k` of which `argument` is the bare or the eta-long form, if there is one.
[[nodiscard]] std::optional<Level> variable_given(const Store& store, Term argument);

/// The unknowns of a problem, and what has been found for them.
class Unknowns {
public:
  /// A state to come back to.
  struct Mark {
    std::size_t unknowns;
    std::size_t solved;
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
  /// Solved or not.
  [[nodiscard]] bool occur_in(NodeId root) const {
    return store_.has_token(root) && store_.shape(root) != Shape::unit;
  }

  /// Adds the unknowns that stand in `root` to `found`, perhaps more than once.
  void add_those_in(NodeId root, Buffer<Unknown>& found);

  [[nodiscard]] bool is_open(Unknown unknown) const { return entry(unknown).solution == no_node; }
  [[nodiscard]] Width home_of(Unknown unknown) const { return entry(unknown).home; }
  /// Whether any home has been more than the constants.
  [[nodiscard]] bool have_locals() const { return have_locals_; }

  /// `solution` is in the scope of the unknown's home, and binds a variable for each argument.
  void solve(Unknown unknown, Term solution);
  /// Leaves an open unknown, which has `parameters`, only the smaller `home` and the `kept`
  /// variables of the rest of its own, which it is then given.
  void move_out(Unknown unknown, Width parameters, Width home, std::span<const Level> kept);
  [[nodiscard]] Mark mark() const { return {entries_.size(), trail_.size()}; }
  /// Forgets the unknowns and the solutions that came after `mark`.
  void undo(Mark mark);
  /// The unknown of one of the changes that a mark counts as `solved`.
  [[nodiscard]] Unknown changed_at(std::size_t change) const { return trail_[change].unknown; }
  /// False if that change only respelt a solution.
  [[nodiscard]] bool was_open_at(std::size_t change) const {
    return trail_[change].before.solution == no_node;
  }

  /// With no solved unknown at its head.
  [[nodiscard]] Term head_form(Term term) {
    return is_flexible(term) ? flexible_head_form(term) : term;
  }
  /// As `head_form`, for the goal of a search whose variables are the first `locals` of the scope.
  /// Where `?m[x]` is given just the variables that follow its home, it is *entered*: a bare
  /// unknown whose home has them too stands for it. Otherwise spines would grow with each `all`.
  /// Whatever else meets `?m` first gives it a proper solution, which may solve other unknowns too.
  [[nodiscard]] Term followed(Term term, Width locals);
  /// Does that now, for all.
  void leave_all();
  /// How often it has solved others.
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

private:
  struct Entry {
    Thinning thinning; ///< wider than the home if the unknown has been entered
    NodeId solution;
    Width home;

    [[nodiscard]] Term term() const { return {solution, thinning}; }
    [[nodiscard]] bool is_entered() const { return thinning.width() > home; }
  };
  struct Change {
    Entry before;
    Unknown unknown;
  };

  enum class Action : std::uint8_t { visit, pair, bind, remember, shorten, leave };
  struct Task {
    Action action;
    Term term;
  };

  [[nodiscard]] const Entry& entry(Unknown unknown) const {
    return entries_[static_cast<std::size_t>(unknown)];
  }
  void change(Unknown unknown, Entry now);
  [[nodiscard]] Term flexible_head_form(Term term);
  [[nodiscard]] Term unfolded(Term flexible, const Entry& solved);
  [[nodiscard]] Term entered(Term flexible, Width locals);
  [[nodiscard]] std::optional<Term> by_thinning(Term body, std::span<const Term> spine) const;

  // In resolution.cpp.
  void perform(Task task);
  void start_resolving(Term term);
  void start_on_solution(Term flexible, const Entry& solved);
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
  Buffer<Entry> entries_;
  Buffer<Change> trail_;
  HashMap<TermKey, Term> known_;
  /// Nodes that `leave` has found resolved, each with the largest home of its unknowns.
  HashMap<NodeId, Width> homes_;
  std::uint64_t remembers_from_ = 0;
  Buffer<Task> tasks_;
  Buffer<Term> results_;
  Buffer<Term> members_;
  Buffer<NodeId> unvisited_;
  std::vector<Term> spine_;
  Pulse visits_;
};

} // namespace codb
