#include "reason/chain/named_steps.hpp"

#include "term/lambda.hpp"

#include <array>

namespace codb {

NamedSteps::NamedSteps(Store& store, const Scope& scope, EffortMeter& meter)
    : store_(store), meter_(meter), substituter_(store), free_(scope.size()) {
  for (const auto& variable : scope) names_.push(store.add_hint({variable.name}));
}

bool NamedSteps::try_steps(Term term, Choice choice, const std::function<bool(Term)>& accept) {
  has_met_capture_ = false;
  names_.truncate(free_);
  path_.clear();
  path_.push({term, Stage::start});
  while (!path_.empty()) {
    meter_.add_work(1);
    Frame& frame = path_.back();
    const NodeId node = frame.term.node;
    const bool has_parts = is_lam(store_, node) || is_app(store_, node);
    if (!has_parts || (choice != Choice::any_eta && !store_.has_beta_redex(node))) {
      path_.pop();
      continue;
    }
    const Stage when = choice == Choice::applicative ? Stage::in_second : Stage::start;
    if (frame.stage == when) {
      if (const std::optional<Term> contractum = contractum_of(frame.term, choice)) {
        const bool is_accepted = accept(plugged(*contractum));
        if (is_accepted || choice >= Choice::normal) return is_accepted;
      }
    }
    // Normal order looks past a blocked redex, but not into it.
    if (frame.stage == Stage::in_second ||
        (choice == Choice::normal && is_beta_redex(store_, node)))
      path_.pop();
    else descend(frame);
  }
  return false;
}

void NamedSteps::descend(Frame& frame) {
  const Term term = frame.term;
  const bool is_first = frame.stage == Stage::start;
  frame.stage = is_first ? Stage::in_first : Stage::in_second;
  if (is_app(store_, term.node)) {
    path_.push({is_first ? left_of(store_, term) : right_of(store_, term), Stage::start});
  } else if (is_first) {
    names_.push(store_.hint(term.node));
    path_.push({body_of(store_, term), Stage::start});
  } else {
    names_.pop();
  }
}

std::optional<Term> NamedSteps::contractum_of(Term term, Choice choice) {
  if (choice == Choice::any_eta) {
    if (!is_eta_redex(store_, term.node)) return std::nullopt;
    return Term{store_.left(store_.body(term.node)), term.thinning};
  }
  if (!is_beta_redex(store_, term.node)) return std::nullopt;
  if (is_blocked(term)) {
    has_met_capture_ = true;
    return std::nullopt;
  }
  meter_.add_step();
  const Work before = substituter_.visits();
  const Term contractum =
      substituter_.instantiate(left_of(store_, term), std::array{right_of(store_, term)});
  meter_.add_work(substituter_.visits() - before);
  return contractum;
}

/// Only the paths to the variable are searched, which the thinnings show.
bool NamedSteps::is_blocked(Term redex) {
  HashMap<Hint, bool> is_at_risk;
  right_of(store_, redex).thinning.for_each_kept([&](Level level) {
    if (const Hint name = names_[number_of(level)]; name != Hint::none)
      is_at_risk.find_or_add(name, true);
    meter_.add_work(1);
  });
  if (is_at_risk.size() == 0) return false;
  Buffer<Term> waiting;
  waiting.push(body_of(store_, left_of(store_, redex)));
  while (!waiting.empty()) {
    meter_.add_work(1);
    const Term part = waiting.pop();
    if (!part.thinning.keeps(Level{redex.scope()})) continue;
    if (is_lam(store_, part.node)) {
      if (is_at_risk.find(store_.hint(part.node)) != nullptr) return true;
      waiting.push(body_of(store_, part));
    } else if (is_app(store_, part.node)) {
      waiting.push(left_of(store_, part));
      waiting.push(right_of(store_, part));
    }
  }
  return false;
}

/// The whole term, with `part` in place of the last on the path.
Term NamedSteps::plugged(Term part) {
  meter_.add_work(4 * path_.size());
  for (std::size_t at = path_.size() - 1; at-- > 0;) {
    const auto [parent, stage] = path_[at];
    if (is_lam(store_, parent.node)) part = lam(store_, part, store_.hint(parent.node));
    else if (stage == Stage::in_first) part = app(store_, part, right_of(store_, parent));
    else part = app(store_, left_of(store_, parent), part);
  }
  return part;
}

} // namespace codb
