#include "reduce/head/head_reducer.hpp"

#include "term/lambda.hpp"

namespace codb {

HeadForm::HeadForm(const Store& store, Term term) : head_(term) { find_head(store); }

void HeadForm::find_head(const Store& store) {
  while (true) {
    for (; is_app(store, head_.node); head_ = left_of(store, head_)) {
      arguments_.push(right_of(store, head_));
    }
    if (!is_lam(store, head_.node)) progress_ = Progress::normal;
    if (progress_ == Progress::normal || !arguments_.empty()) return;
    binders_.push(store.hint(head_.node));
    head_ = body_of(store, head_);
  }
}

Term HeadForm::prefix(Store& store, std::size_t count) const {
  Term term = head_;
  for (std::size_t at = 0; at < count; ++at) term = app(store, term, argument(at));
  return term;
}

void HeadReducer::advance(HeadForm& form, Work pause_at) {
  while (form.progress_ == HeadForm::Progress::under_way && work_done() < pause_at) step(form);
}

void HeadReducer::step(HeadForm& form) {
  steps_.add_steps(1);
  if (form.is_at_self_application() && unfolds_for_ever(form)) {
    form.progress_ = HeadForm::Progress::unsolvable;
  }
  contract(form);
}

void HeadReducer::contract(HeadForm& form) {
  moves_.beat();
  HeadForm::Checkpoint& checkpoint = form.checkpoint_;
  const std::size_t count = form.arguments_.size();
  if (checkpoint.age++ == checkpoint.lifetime) {
    checkpoint = {form.head_, {}, count, count, 0, checkpoint.lifetime * 2 + 1};
    for (std::size_t at = 0; at < std::min(count, checkpoint.first_arguments.size()); ++at) {
      checkpoint.first_arguments.at(at) = form.argument(at);
    }
  }
  form.head_ = substituter_.instantiate(form.head_, std::array{form.arguments_.pop()});
  checkpoint.untouched = std::min(checkpoint.untouched, count - 1);
  form.find_head(store_);
  if (form.progress_ == HeadForm::Progress::under_way && repeats_checkpoint(form)) {
    form.progress_ = HeadForm::Progress::unsolvable;
  }
}

/// Whether the part of the checkpoint that has been reduced stands at the head again. Equal nodes
/// differ at most by a renaming, which changes nothing.
bool HeadReducer::repeats_checkpoint(const HeadForm& form) {
  const HeadForm::Checkpoint& checkpoint = form.checkpoint_;
  const std::size_t taken = checkpoint.arguments - checkpoint.untouched;
  if (form.head_.node != checkpoint.head.node || taken > checkpoint.first_arguments.size() ||
      form.arguments_.size() < checkpoint.arguments) {
    return false;
  }
  for (std::size_t at = 0; at < taken; ++at) {
    if (form.argument(at).node != checkpoint.first_arguments.at(at).node) return false;
  }
  Term earlier = checkpoint.head;
  for (const Term argument : std::span(checkpoint.first_arguments).first(taken)) {
    earlier = app(store_, earlier, argument);
  }
  return earlier.node == form.prefix(store_, taken).node;
}

/// `Y (\r n. r (succ n)) 0` never repeats, but without its last argument it does. Curry's fixed
/// point is a head with one argument, and Turing's with two.
bool HeadReducer::unfolds_for_ever(const HeadForm& form) {
  constexpr Work patience = 2000;
  constexpr unsigned most_steps = 64;
  for (std::size_t count = 1; count <= 2 && count < form.argument_count(); ++count) {
    const Term fixed_point = form.prefix(store_, count);
    if (is_unsolvable_.find(fixed_point.node) == nullptr) {
      HeadForm alone(store_, fixed_point);
      const Work end = work_done() + patience;
      for (unsigned left = most_steps;
           left > 0 && work_done() < end && alone.progress_ == HeadForm::Progress::under_way;
           --left) {
        contract(alone);
      }
      is_unsolvable_.find_or_add(fixed_point.node,
                                 alone.progress_ == HeadForm::Progress::unsolvable);
    }
    if (*is_unsolvable_.find(fixed_point.node)) return true;
  }
  return false;
}

} // namespace codb
