#include "term/substitution.hpp"

#include "base/ablation.hpp"

namespace codb {
namespace {

// The memo keeps a shared graph from being walked as a tree. Small terms are faster without it.
constexpr std::uint64_t visits_before_memo = 200;
constexpr std::uint32_t smallest_worth_memo = 16;

} // namespace

Term Substituter::substitute(Term term, Thinning active, std::span<const Term> images) {
  assert(active.width() == term.scope() && active.kept() == images.size());
  rounds_.push({active, 0, next_serial_++});
  for (const Term image : images) images_.push(image);
  tasks_.push({Action::end_round, term});
  tasks_.push({Action::visit, term});
  memo_from_ = visits() + visits_before_memo;
  return *resume(UINT64_MAX);
}

Term Substituter::instantiate(Term binder, std::span<const Term> arguments) {
  start_instantiating(binder, arguments);
  return *resume(UINT64_MAX);
}

void Substituter::start_instantiating(Term binder, std::span<const Term> arguments) {
  const Thinning usage = store_.usage(binder.node);
  assert(usage.width() == arguments.size());
  usage.for_each_kept([&](Level level) { results_.push(arguments[number_of(level)]); });
  begin_round(binder);
  memo_from_ = visits() + visits_before_memo;
}

std::optional<Term> Substituter::resume(std::uint64_t pause_at) {
  while (!tasks_.empty()) {
    if (visits() >= pause_at) return std::nullopt;
    const auto [action, term] = tasks_.pop();
    switch (action) {
    case Action::visit: visit(term); break;
    case Action::pair: {
      const Term right = results_.pop();
      results_.back() = pair(store_, store_.label(term.node), results_.back(), right);
      break;
    }
    case Action::bind: rebind(term); break;
    case Action::instantiate: begin_round(term); break;
    case Action::end_round: end_round(term.scope()); break;
    case Action::remember:
      memo_.find_or_add(TermKey(term, rounds_.back().serial), results_.back());
      break;
    }
  }
  if (memo_.size() > 0) memo_ = {};
  next_serial_ = 0;
  return results_.pop();
}

void Substituter::visit(Term term) {
  if (ablation::skips_subterms && !overlap(term.thinning, rounds_.back().active)) {
    return results_.push(term);
  }
  visits_.beat();
  if (ablation::shares_results && visits() > memo_from_ &&
      store_.tree_size(term.node) >= smallest_worth_memo) {
    if (const Term* known = memo_.find(TermKey(term, rounds_.back().serial))) {
      return results_.push(*known);
    }
    tasks_.push({Action::remember, term});
  }
  if (store_.shape(term.node) == Shape::pair) return visit_pair(term);
  if (store_.shape(term.node) == Shape::binder) return visit_binder(term);
  const bool is_replaced = term.node == NodeId::variable && is_active(term.thinning.first());
  results_.push(is_replaced ? image_of(term.thinning.first(), term.scope()) : term);
}

void Substituter::visit_pair(Term term) {
  const Term left = left_of(store_, term);
  const Term right = right_of(store_, term);
  if (store_.label(term.node) == Label::spine && is_active(left.thinning.first())) {
    const Term image = image_of(left.thinning.first(), term.scope());
    if (image.node != NodeId::variable) return visit_spine(image, right);
  }
  tasks_.push({Action::pair, term});
  tasks_.push({Action::visit, right});
  tasks_.push({Action::visit, left});
}

/// The round's scope, and of the variables bound since then just those that `term` uses.
Thinning Substituter::live_scope(Term term) const {
  const Width outer = rounds_.back().active.width();
  return concatenate(Thinning::identity(outer), split(term.thinning, term.scope() - outer).local);
}

/// Dead local variables are dropped on the way in, so that thinnings stay narrow under many
/// binders, and a shared node is recognised at any depth.
void Substituter::visit_binder(Term binder) {
  const Term trimmed{binder.node, select(binder.thinning, live_scope(binder))};
  tasks_.push({Action::bind, binder});
  tasks_.push({Action::visit, body_of(store_, trimmed)});
}

void Substituter::rebind(Term binder) {
  const Term bound = bind(store_, store_.label(binder.node), store_.usage(binder.node).width(),
                          results_.back(), store_.hint(binder.node));
  results_.back() = weaken(bound, live_scope(binder));
}

/// Substitutes into those arguments that the image uses, and then into the image.
void Substituter::visit_spine(Term image, Term spine) {
  const Thinning usage = store_.usage(image.node);
  tasks_.push({Action::instantiate, image});
  for (std::uint32_t position = add_members(store_, spine, spine_); position-- > 0;) {
    const Term argument = spine_.pop();
    if (usage.keeps(Level{position})) tasks_.push({Action::visit, argument});
  }
}

/// The last results are the images of the variables that `binder` uses.
void Substituter::begin_round(Term binder) {
  const Thinning usage = store_.usage(binder.node);
  rounds_.push({concatenate(Thinning::none(binder.scope()), usage),
                static_cast<std::uint32_t>(images_.size()), next_serial_++});
  for (const Term image : results_.last(usage.kept())) images_.push(image);
  results_.drop(usage.kept());
  tasks_.push({Action::end_round, binder});
  tasks_.push({Action::visit, body_of(store_, binder)});
}

void Substituter::end_round(Width scope) {
  images_.truncate(rounds_.pop().first_image);
  results_.back() = in_scope(results_.back(), scope);
}

bool Substituter::is_active(Level level) const {
  const Thinning active = rounds_.back().active;
  return number_of(level) < active.width() && active.keeps(level);
}

Term Substituter::image_of(Level level, Width scope) const {
  const Round& round = rounds_.back();
  return in_scope(images_[round.first_image + round.active.kept_before(level)], scope);
}

} // namespace codb
