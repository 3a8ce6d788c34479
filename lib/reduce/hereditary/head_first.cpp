#include "reduce/hereditary/head_first.hpp"

#include "term/lambda.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace codb {
namespace {

constexpr Term not_sought{no_node, Thinning()};
constexpr Term being_sought{no_node, Thinning::narrow(0, 1)};

// A trial is bounded by the size of its result and not by its work, since the trials that matter
// most, such as `2 (2 (2 ...)) not`, take long to give something small.
constexpr std::uint32_t largest_trial = 2048;
constexpr std::size_t deepest_trial = 128;

} // namespace

HeadFirstEngine::HeadFirstEngine(Store& store, Term term, Budget& steps)
    : store_(store), steps_(steps), substituter_(store), weak_heads_(not_sought),
      normal_forms_(not_sought), current_(term) {}

std::optional<Term> HeadFirstEngine::advance_to(Work total) {
  for (; work_done() < total; moves_.beat()) {
    if (substituter_.is_under_way())
      current_ = substituter_.resume(total - moves_.beats()).value_or(current_);
    else if (goal_ == Goal::weak_head) find_weak_head();
    else if (goal_ == Goal::redex) reduce_redex(current_);
    else if (goal_ == Goal::normal_form) find_normal_form();
    else if (tasks_.empty()) return current_;
    else ascend();
  }
  return std::nullopt;
}

void HeadFirstEngine::find_weak_head() {
  if (!is_app(store_, current_.node) || !store_.has_beta_redex(current_.node))
    return proceed(Goal::nothing, current_);
  const Term known = weak_heads_[current_.node];
  if (known == being_sought) return meet_loop();
  if (known != not_sought) {
    // Under a lambda, recursion has a variable to work on, and would unfold for ever.
    if (!trials_.empty() && trials_.back().past_head && is_recursive_call(current_.node, known))
      return abandon_trials_from(*trials_.back().past_head);
    return proceed(Goal::nothing, weaken(known, current_.thinning));
  }
  weak_heads_.set(current_.node, being_sought);
  tasks_.push({Action::remember_head, current_});

  const Term term = whole(current_.node, current_.thinning.kept());
  if (is_beta_redex(store_, term.node)) return reduce_redex(term);
  tasks_.push({Action::apply, term});
  current_ = left_of(store_, term);
}

void HeadFirstEngine::find_normal_form() {
  if (!store_.has_beta_redex(current_.node)) return proceed(Goal::nothing, current_);
  const Term known = normal_forms_[current_.node];
  if (known == being_sought) return meet_loop();
  if (known != not_sought) return proceed(Goal::nothing, weaken(known, current_.thinning));
  normal_forms_.set(current_.node, being_sought);
  tasks_.push({Action::remember_normal_form, current_});
  tasks_.push({Action::normalise_parts, current_});
  proceed(Goal::weak_head, whole(current_.node, current_.thinning.kept()));
}

void HeadFirstEngine::reduce_redex(Term redex) {
  const NodeId argument = store_.right(redex.node);
  if (store_.usage(store_.left(redex.node)).keeps_none() || !store_.has_beta_redex(argument))
    return contract(redex);
  if (!large_.contains(argument)) return begin_trial(redex);
  if (spoils_trial(right_of(store_, redex))) return abandon_trial();
  contract(redex);
}

/// Guesses whether the innermost trial will be large as well, since to find that out would cost
/// each level of a numeral several times as much as the level below. It is taken to be if it is on
/// `F large`, or if `large` seems to be part of its body, as `big s` is in `\s. 2 (big s)`.
bool HeadFirstEngine::spoils_trial(Term large) const {
  if (trials_.empty()) return false;
  return is_on_application_to(trials_.back(), large.node) ||
         (trials_.back().past_head && !large.thinning.keeps_none());
}

void HeadFirstEngine::contract(Term redex) {
  steps_.add_steps(1);
  count_power(redex.node);
  substituter_.start_instantiating(left_of(store_, redex), std::array{right_of(store_, redex)});
  goal_ = Goal::weak_head;
}

void HeadFirstEngine::ascend() {
  const auto [action, term] = tasks_.pop();
  const Label label = store_.label(term.node);
  switch (action) {
  case Action::apply:
    goal_ = is_lam(store_, current_.node) ? Goal::weak_head : Goal::nothing;
    current_ = app(store_, current_, right_of(store_, term));
    break;
  case Action::remember_head:
    weak_heads_.set(term.node, current_);
    current_ = weaken(current_, term.thinning);
    break;
  case Action::normalise_parts: normalise_parts(current_); break;
  case Action::replace_left:
    normalise_parts(pair(store_, label, current_, right_of(store_, term)));
    break;
  case Action::replace_right:
    --depth_;
    current_ = pair(store_, label, left_of(store_, term), current_);
    break;
  case Action::replace_body:
    current_ =
        bind(store_, label, store_.usage(term.node).width(), current_, store_.hint(term.node));
    break;
  case Action::remember_normal_form: remember_normal_form(term); break;
  case Action::end_trial:
    trials_.drop(1);
    proceed(Goal::weak_head, app(store_, left_of(store_, term), current_));
    break;
  }
}

/// `term` is in weak head normal form, so nothing that its parts become can make it a redex.
void HeadFirstEngine::normalise_parts(Term term) {
  if (!store_.has_beta_redex(term.node)) return proceed(Goal::nothing, term);
  if (!trials_.empty()) trials_.back().past_head = trials_.size() - 1;
  if (store_.shape(term.node) == Shape::binder) {
    tasks_.push({Action::replace_body, term});
    proceed(Goal::normal_form, body_of(store_, term));
  } else if (store_.has_beta_redex(store_.left(term.node))) {
    tasks_.push({Action::replace_left, term});
    proceed(Goal::normal_form, left_of(store_, term));
  } else {
    tasks_.push({Action::replace_right, term});
    ++depth_;
    proceed(Goal::normal_form, right_of(store_, term));
    limit_depth();
  }
}

void HeadFirstEngine::remember_normal_form(Term term) {
  normal_forms_.set(term.node, current_);
  current_ = weaken(current_, term.thinning);
  if (!trials_.empty() && store_.tree_size(current_.node) > largest_trial) abandon_trial();
}

void HeadFirstEngine::begin_trial(Term redex) {
  Trial trial{store_.left(redex.node), store_.right(redex.node), tasks_.size(), depth_};
  if (weak_heads_[trial.argument] == being_sought) return contract(redex);
  if (!trials_.empty()) trial.past_head = trials_.back().past_head;
  count_iterations(trial);
  trials_.push(trial);
  tasks_.push({Action::end_trial, redex});
  proceed(Goal::normal_form, right_of(store_, redex));
}

/// For numerals, `n m` is m^n. That shows long before the function has been met.
void HeadFirstEngine::count_power(NodeId redex) {
  const auto exponent = numeral_value(store_, store_.left(redex));
  if (const auto base = exponent ? numeral_value(store_, store_.right(redex)) : std::nullopt)
    iterations_seen_ = std::max(iterations_seen_, std::pow(*base, *exponent));
}

/// An iteration is a numeral with its argument, or a chain `F (F (F ...))`.
void HeadFirstEngine::count_iterations(Trial& trial) {
  if (!trials_.empty()) {
    // The trial around it is on `F x`. This one is on `x`, or on something that `F` has called.
    const Trial& outer = trials_.back();
    const bool is_next_link = is_on_application_to(outer, trial.argument);
    trial.outside = outer.outside * (is_next_link ? 1 : outer.repeats);
    if (is_next_link && trial.function == outer.function) trial.repeats = outer.repeats;
  }
  if (const auto times = numeral_value(store_, trial.function)) {
    trial.outside *= *times;
  } else if (is_app(store_, trial.argument)) {
    const NodeId next = store_.left(trial.argument);
    if (next == trial.function || weak_heads_[next].node == trial.function) ++trial.repeats;
  }
  iterations_seen_ = std::max(iterations_seen_, trial.outside);
}

bool HeadFirstEngine::is_on_application_to(const Trial& trial, NodeId argument) const {
  return is_app(store_, trial.argument) && store_.right(trial.argument) == argument;
}

/// A guess: every fixed-point combinator calls by some `W W`, which `2 2` and `I I` only look like.
bool HeadFirstEngine::is_recursive_call(NodeId application, Term weak_head) const {
  const NodeId function = store_.left(application);
  return function == store_.right(application) && store_.has_beta_redex(weak_head.node) &&
         is_lam(store_, function) && !numeral_value(store_, function);
}

/// Recursion that has no `W W` is not recognised, and each unfolding may be in a trial of its own.
/// So the depths of all trials together are limited too, and the first to have any goes.
void HeadFirstEngine::limit_depth() {
  if (trials_.empty()) return;
  if (depth_ - trials_.back().depth > deepest_trial) return abandon_trial();
  if (depth_ - trials_[0].depth <= 2 * deepest_trial) return;
  const Trial* const deeper =
      std::ranges::upper_bound(trials_, trials_[0].depth, {}, &Trial::depth);
  abandon_trials_from(static_cast<std::size_t>(deeper - trials_.begin()) - 1);
}

/// A result is needed in order to find itself.
void HeadFirstEngine::meet_loop() {
  if (trials_.empty()) throw Failure(Reason::loops, "the term has no normal form");
  abandon_trial();
}

/// Forgets what that trial and those inside it have begun, and goes back to its redex.
void HeadFirstEngine::abandon_trials_from(std::size_t index) {
  const Trial trial = trials_[index];
  trials_.truncate(index);
  while (tasks_.size() > trial.task + 1) {
    const auto [action, term] = tasks_.pop();
    if (action == Action::remember_head) weak_heads_.set(term.node, not_sought);
    if (action == Action::remember_normal_form) normal_forms_.set(term.node, not_sought);
  }
  depth_ = trial.depth;
  large_.insert(trial.argument);
  proceed(Goal::redex, tasks_.pop().term);
}

} // namespace codb
