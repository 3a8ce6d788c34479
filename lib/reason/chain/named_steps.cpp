#include "reason/chain/named_steps.hpp"

#include "term/lambda.hpp"

namespace codb {

NamedSteps::NamedSteps(Store& store, const Scope& scope, Budget& budget)
    : store_(store), budget_(budget), by_beta_(store, Reduction(), budget),
      with_eta_(store, {.eta = true, .rules = {}}, budget) {
  for (const auto& variable : scope) names_.push(store.add_hint({variable.name}));
}

bool NamedSteps::try_steps(Term term, Choice choice, const std::function<bool(Term)>& accept) {
  has_met_capture_ = false;
  const auto may_enter = [&](Term part) {
    if (is_lam(store_, part.node)) {
      names_.truncate(part.scope());
      names_.push(store_.hint(part.node));
    }
    // Normal order looks past a blocked redex, but not into it.
    return choice != Choice::normal || !is_blocked(part);
  };
  const auto may_contract = [&](Term part) {
    if (choice == Choice::any_eta) return !is_beta_redex(store_, part.node);
    return choice == Choice::normal || !is_blocked(part);
  };
  const bool takes_any = choice == Choice::any_beta || choice == Choice::any_eta;
  bool is_accepted = false;
  (choice == Choice::any_eta ? with_eta_ : by_beta_)
      .for_each(term, {choice == Choice::applicative, may_enter, may_contract},
                [&](const RewriteStep& step) {
                  is_accepted = accept(step.result);
                  return takes_any && !is_accepted;
                });
  return is_accepted;
}

/// Looks for a binder that is named like a free variable of the argument. Only binders above a use
/// of the redex's variable matter, and the thinnings show the way to those.
bool NamedSteps::is_blocked(Term redex) {
  if (!is_beta_redex(store_, redex.node)) return false;
  HashMap<Hint, bool> is_at_risk;
  right_of(store_, redex).thinning.for_each_kept([&](Level level) {
    if (const Hint name = names_[number_of(level)]; name != Hint::none)
      is_at_risk.find_or_add(name, true);
    budget_.add_work_as_steps(1);
  });
  if (is_at_risk.size() == 0) return false;
  Buffer<Term> waiting;
  waiting.push(body_of(store_, left_of(store_, redex)));
  while (!waiting.empty()) {
    budget_.add_work_as_steps(1);
    const Term part = waiting.pop();
    if (!part.thinning.keeps(Level{redex.scope()})) continue;
    if (is_lam(store_, part.node)) {
      if (is_at_risk.find(store_.hint(part.node)) != nullptr) {
        has_met_capture_ = true;
        return true;
      }
      waiting.push(body_of(store_, part));
    } else if (is_app(store_, part.node)) {
      waiting.push(left_of(store_, part));
      waiting.push(right_of(store_, part));
    }
  }
  return false;
}

} // namespace codb
