#include "reason/chain/standard_search.hpp"

#include "term/lambda.hpp"
#include "term/substitution.hpp"

#include <array>

namespace codb {
namespace {

/// Depth first. Head steps may never end, so each goal gets only so many, its fuel. If that leaves
/// the answer open, the search starts again with more (iterative deepening).
class StandardSearch final : public PathSearch {
public:
  StandardSearch(Store& store, Term from, Term to, bool has_eta, std::uint64_t limit)
      : PathSearch(limit), store_(store), claim_{from, to}, has_eta_(has_eta), substituter_(store) {
  }

  std::optional<bool> advance() override {
    if (!goals_.empty()) {
      latest_ = go_on(latest_);
    } else if (latest_ != Answer::maybe) {
      return latest_ == Answer::yes;
    } else {
      fuel_ *= 4;
      numbers_ = {};
      answers_.clear();
      latest_ = open(claim_.from, claim_.to);
    }
    return std::nullopt;
  }

private:
  enum class Answer : std::uint8_t { no, maybe, yes, pending };

  struct Key {
    TermKey from;
    TermKey to;
  };
  struct Parts {
    Term from;
    Term to;
  };
  struct Goal {
    Term from; ///< after the head steps so far
    Term to;   ///< applied to the variables that eta is to remove
    std::uint32_t number;
    std::uint64_t steps = 0;
    std::size_t first_part = 0;   ///< in `parts_`, of those that are still to be tried
    Answer of_parts = Answer::no; ///< so far, for this `from`
    Answer best = Answer::no;
  };

  /// Gives the answer if it is plain or known, and otherwise starts a goal.
  Answer open(Term from, Term to) {
    budget().add_work_as_steps(4);
    if (from == to) return Answer::yes;
    if (!may_reach(from, to)) return Answer::no;
    const auto fresh = static_cast<std::uint32_t>(answers_.size());
    const std::uint32_t number = numbers_.find_or_add({TermKey(from), TermKey(to)}, fresh);
    if (number != fresh) return answers_[number];
    answers_.push(Answer::pending);
    goals_.push({from, to, number, 0, parts_.size()});
    list_parts(goals_.back());
    return Answer::pending;
  }

  /// No step brings a variable back, and eta only shrinks a term.
  [[nodiscard]] bool may_reach(Term from, Term to) const {
    const std::uint32_t size = store_.tree_size(from.node);
    const bool may_shrink = has_eta_ && (size > store_.tree_size(to.node) || size == Store::huge);
    return (may_shrink || store_.has_beta_redex(from.node)) &&
           unite(from.thinning, to.thinning) == from.thinning;
  }

  /// `latest` is the answer for a part of the innermost goal, or pending if it has tried none.
  Answer go_on(Answer latest) {
    Goal& goal = goals_.back();
    goal.of_parts = std::min(goal.of_parts, latest);
    if (goal.of_parts != Answer::no && parts_.size() > goal.first_part) {
      const Parts parts = parts_.pop();
      return open(parts.from, parts.to);
    }
    parts_.truncate(goal.first_part);
    goal.best = std::max(goal.best, goal.of_parts);
    if (goal.best == Answer::yes) return close(Answer::yes);

    const std::optional<Term> next =
        has_eta_ && is_lam(store_, goal.from.node) ? body_for_eta(goal) : weak_head_step(goal.from);
    if (next == goal.to) return close(Answer::yes);
    if (!next || !may_reach(*next, goal.to)) return close(Answer::no);
    if (++goal.steps > fuel_) return close(Answer::maybe);
    // An inner goal has a smaller target or a wider scope, so a pending pair is this goal's own.
    const Key key{TermKey(*next), TermKey(goal.to)};
    if (const std::uint32_t* known = numbers_.find(key))
      return close(*known == goal.number ? Answer::no : answers_[*known]);
    numbers_.find_or_add(key, goal.number);
    goal.from = *next;
    list_parts(goal);
    return Answer::pending;
  }

  /// The answer is cached for every term that the goal's head steps went through. That is right for
  /// a `yes` too, since it comes from the last of them.
  Answer close(Answer of_rest) {
    const Goal goal = goals_.pop();
    return answers_[goal.number] = std::max(goal.best, of_rest);
  }

  void list_parts(Goal& goal) {
    goal.of_parts = Answer::no;
    if (!pair_arguments(store_, goal.from, goal.to, arguments_)) return;
    for (; !arguments_.empty(); arguments_.drop(1))
      parts_.push({arguments_.back().left.body, arguments_.back().right.body});
    goal.of_parts = Answer::yes;
  }

  /// Turns the goal `\x. b ->> t` into `b ->> t x`, and gives `b`.
  std::optional<Term> body_for_eta(Goal& goal) {
    budget().add_work_as_steps(Budget::work_per_step);
    const Width scope = goal.to.scope();
    goal.to = app(store_, in_scope(goal.to, scope + 1), variable(Level{scope}, scope + 1));
    return body_of(store_, goal.from);
  }

  std::optional<Term> weak_head_step(Term term) {
    spine_.clear();
    for (; is_app(store_, term.node) && store_.has_beta_redex(term.node);
         term = left_of(store_, term)) {
      spine_.push(right_of(store_, term));
    }
    budget().add_work_as_steps(spine_.size());
    if (spine_.empty() || !is_lam(store_, term.node)) return std::nullopt;
    const Work before = substituter_.visits();
    term = substituter_.instantiate(term, std::array{spine_.pop()});
    while (!spine_.empty()) term = app(store_, term, spine_.pop());
    budget().add_work_as_steps(Budget::work_per_step);
    budget().add_work_as_steps(substituter_.visits() - before);
    return term;
  }

  Store& store_;
  Parts claim_;
  bool has_eta_;
  std::uint64_t fuel_ = 4;
  Answer latest_ = Answer::maybe;
  Substituter substituter_;
  Buffer<Goal> goals_;
  Buffer<Parts> parts_;
  HashMap<Key, std::uint32_t> numbers_; ///< the goal whose head steps went through the pair
  Buffer<Answer> answers_;
  Buffer<ArgumentPair> arguments_;
  Buffer<Term> spine_;
};

} // namespace

std::unique_ptr<PathSearch> standard_search(Store& store, Term from, Term to, bool has_eta,
                                            std::uint64_t limit) {
  return std::make_unique<StandardSearch>(store, from, to, has_eta, limit);
}

} // namespace codb
