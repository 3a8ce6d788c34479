#include "reason/unify/simple_types.hpp"

#include "reason/unify/unifier.hpp"
#include "term/lambda.hpp"

namespace codb {
namespace {

/// Passes the expected type downwards, so that most equations are between small types.
///
/// A node knows nothing of its context, so it has a principal typing of its own. That *scheme* is
/// cached for a large node when it is met a second time, so a shared graph is never walked as a
/// tree.
class TypeInference {
public:
  TypeInference(Store& store, Budget& steps)
      : store_(store), steps_(steps), unknowns_(store), unifier_(unknowns_) {}

  std::variant<Typing, Untypable> run(Term term) {
    for (Width level = 0; level < term.scope(); ++level) context_.push({fresh(), Hint::none});
    const Term type = fresh();
    tasks_.push({Action::check, term, type, term});
    while (!tasks_.empty()) {
      const TypingTask task = tasks_.pop();
      context_.truncate(task.term.scope());
      steps_.add_steps(1);
      moves_.beat();
      if (!perform(task)) return fault_at(task.application, term.scope());
    }
    Typing typing{{}, unknowns_.resolved(type)};
    for (Width level = 0; level < term.scope(); ++level) {
      typing.context.push_back(unknowns_.resolved(context_[level].type));
    }
    return typing;
  }

private:
  enum class Action : std::uint8_t {
    check,
    enter,    ///< as `check`, but with no use of a scheme at the root
    remember, ///< `type` is the scheme of the term's node
  };
  struct TypingTask {
    Action action;
    Term term;
    Term type;
    Term application; ///< the nearest one around the term, or the term itself
  };
  struct Bound {
    Term type;
    Hint hint;
  };

  Term fresh() { return unknowns_.apply(unknowns_.add(), {}, 0); }
  Term arrow(Term from, Term to) { return app(store_, from, to); }
  bool unify(Term one, Term other) { return !has_failed(unifier_.unify(one, other)); }

  bool perform(const TypingTask& task) {
    constexpr std::uint32_t smallest_with_scheme = 64;
    const NodeId node = task.term.node;
    if (task.action == Action::remember) {
      schemes_.set(node, unknowns_.resolved(task.type).node);
      return true;
    }
    if (task.action == Action::check && store_.tree_size(node) >= smallest_with_scheme) {
      if (schemes_.has(node)) return use_scheme(task);
      schemes_.set(node, met_once);
    }
    return enter(task);
  }

  bool enter(const TypingTask& task) {
    const Term term = task.term;
    if (term.node == NodeId::variable) {
      return unify(context_[number_of(term.thinning.first())].type, task.type);
    }
    if (is_app(store_, term.node)) {
      const Term argument = fresh();
      tasks_.push({Action::check, right_of(store_, term), argument, term});
      tasks_.push({Action::check, left_of(store_, term), arrow(argument, task.type), term});
      return true;
    }
    if (!is_lam(store_, term.node)) {
      throw Failure(Reason::bad_input, "a metavariable with a spine has no simple type");
    }
    const Term type = as_arrow(task.type);
    context_.push({left_of(store_, type), store_.hint(term.node)});
    tasks_.push({Action::check, body_of(store_, term), right_of(store_, type), task.application});
    return true;
  }

  Term as_arrow(Term type) {
    type = unknowns_.head_form(type);
    if (!unknowns_.is_flexible(type)) return type;
    const Term from = fresh();
    const Term function = arrow(from, fresh());
    std::vector<Term> spine;
    unknowns_.solve(unknowns_.open(type, spine), function);
    return function;
  }

  /// The type that `term` would have if a lambda bound each variable of its support.
  Term closure_type(Term term, Term type) {
    term.thinning.for_each_kept(
        [&](Level level) { type = arrow(context_[number_of(level)].type, type); });
    return type;
  }

  bool use_scheme(const TypingTask& task) {
    const NodeId node = task.term.node;
    if (schemes_[node] != met_once) {
      return unify(renamed(schemes_[node]), closure_type(task.term, task.type));
    }
    // It had a type where it was first met, so it has one in a context of new unknowns.
    const Width support = support_of(store_, node);
    const Term alone{node,
                     concatenate(Thinning::none(task.term.scope()), Thinning::identity(support))};
    for (Width at = 0; at < support; ++at) context_.push({fresh(), Hint::none});
    const Term type = fresh();
    tasks_.push(task);
    tasks_.push({Action::remember, task.term, closure_type(alone, type), alone});
    tasks_.push({Action::enter, alone, type, alone});
    return true;
  }

  /// With a new unknown for each of its own.
  Term renamed(NodeId scheme) {
    HashMap<NodeId, Term> copies;
    const auto is_done = [&](NodeId node) {
      if (copies.find(node) != nullptr) return true;
      if (!is_app(store_, node)) copies.find_or_add(node, fresh());
      return !is_app(store_, node);
    };
    finish_children_first(store_, scheme, is_done, [&](NodeId node) {
      copies.find_or_add(node,
                         arrow(*copies.find(store_.left(node)), *copies.find(store_.right(node))));
    });
    return *copies.find(scheme);
  }

  Untypable fault_at(Term subterm, Width free_variables) {
    Term variable = unifier_.culprit().left;
    Term type = unifier_.culprit().right;
    if (!unknowns_.is_flexible(variable)) std::swap(variable, type);
    Untypable fault{subterm, {}, variable, unknowns_.resolved(type)};
    for (Width level = free_variables; level < subterm.scope(); ++level) {
      fault.binders.push_back(context_[level].hint);
    }
    return fault;
  }

  static constexpr NodeId met_once = NodeId::variable; // which is no type

  Store& store_;
  Budget& steps_;
  Unknowns unknowns_;
  Unifier unifier_;
  Buffer<Bound> context_;
  Buffer<TypingTask> tasks_;
  NodeTable<NodeId> schemes_{no_node};
  Pulse moves_;
};

} // namespace

std::variant<Typing, Untypable> principal_typing(Store& store, Term term, Budget& steps) {
  return TypeInference(store, steps).run(term);
}

} // namespace codb
