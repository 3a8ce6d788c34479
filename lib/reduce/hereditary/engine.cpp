#include "reduce/hereditary/engine.hpp"

#include "base/ablation.hpp"
#include "reduce/head/endless_prover.hpp"
#include "reduce/hereditary/iteration_rival.hpp"
#include "term/lambda.hpp"

#include <array>

namespace codb {
namespace {

constexpr Term unknown{no_node, Thinning()};
constexpr Term under_way{no_node, Thinning::narrow(0, 1)};

} // namespace

HereditaryEngine::HereditaryEngine(Store& store, Term term, Budget& steps)
    : store_(store), steps_(steps), substituter_(store), normal_forms_(unknown), current_(term) {}

std::optional<Term> HereditaryEngine::advance_to(Work total) {
  for (; work_done() < total; moves_.beat()) {
    if (substituter_.is_under_way()) substitute_until(total);
    else if (store_.has_beta_redex(current_.node)) descend();
    else if (tasks_.empty()) return current_;
    else ascend();
  }
  return std::nullopt;
}

/// One substitution can be as large as all that came before it, so it too must keep to its turn.
void HereditaryEngine::substitute_until(Work total) {
  if (const auto result = substituter_.resume(total - moves_.beats())) current_ = *result;
}

/// A redex waits for both its parts to be normal, unless it discards its argument.
bool HereditaryEngine::is_ready_to_contract(NodeId node) const {
  if (!is_beta_redex(store_, node)) return false;
  const NodeId function = store_.left(node);
  return store_.usage(function).keeps_none() ||
         (!store_.has_beta_redex(function) && !store_.has_beta_redex(store_.right(node)));
}

void HereditaryEngine::descend() {
  const Term known = normal_forms_[current_.node];
  if (known == under_way) {
    throw Failure(Reason::loops, join("the term loops under the hereditary strategy, which reduces "
                                      "every argument that is used",
                                      Advice::try_automatic_strategy));
  }
  if (known != unknown) {
    current_ = weaken(known, current_.thinning);
    return;
  }
  normal_forms_.set(current_.node, under_way);
  tasks_.push({Action::remember, current_});

  const Term term = whole(current_.node, current_.thinning.kept());
  if (store_.shape(term.node) == Shape::binder) {
    tasks_.push({Action::replace_body, term});
    current_ = body_of(store_, term);
  } else if (is_ready_to_contract(term.node)) {
    steps_.add_steps(1);
    substituter_.start_instantiating(left_of(store_, term), std::array{right_of(store_, term)});
  } else if (store_.has_beta_redex(store_.left(term.node))) {
    tasks_.push({Action::replace_left, term});
    current_ = left_of(store_, term);
  } else {
    tasks_.push({Action::replace_right, term});
    current_ = right_of(store_, term);
  }
}

void HereditaryEngine::ascend() {
  const auto [action, term] = tasks_.pop();
  const Label label = store_.label(term.node);
  switch (action) {
  case Action::replace_left:
    current_ = pair(store_, label, current_, right_of(store_, term));
    break;
  case Action::replace_right:
    current_ = pair(store_, label, left_of(store_, term), current_);
    break;
  case Action::replace_body:
    current_ =
        bind(store_, label, store_.usage(term.node).width(), current_, store_.hint(term.node));
    break;
  case Action::remember:
    normal_forms_.set(term.node, ablation::shares_results ? current_ : unknown);
    current_ = weaken(current_, term.thinning);
    break;
  }
}

Term hereditary_normal_form(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  constexpr Work work_before_loop_check = 160'000;
  ReportedSteps steps(Strategy::hereditary, reduction, effort);
  HereditaryEngine engine(store, term, steps);
  if (const auto result = engine.advance_to(work_before_loop_check)) return *result;
  refuse_if_endless(store, term);
  constexpr Work lazy_units_in_one = 16;
  IterationRival rival(store, term, reduction);
  for (Turns turns(1U << 20U, 1U << 24U);; turns.next()) {
    const Work total = turns.elapsed() + turns.length();
    if (const auto result = engine.advance_to(total)) return *result;
    if (const auto result = rival.take_turn(total * lazy_units_in_one)) {
      steps.add_steps(std::min(rival.steps(), steps.steps_left()));
      return *result;
    }
  }
}

} // namespace codb
