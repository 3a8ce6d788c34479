#include "reason/derive/conditions/rewriting.hpp"

namespace codb::derive {

Rewriting::Rewriting(Unknowns& unknowns, const Reduction& reduction, Budget& steps)
    : unknowns_(unknowns), store_(unknowns.store()), reduction_(reduction), steps_(steps),
      rules_(reduction.rules.value_or(std::span<const Rule>())),
      may_rewrite_open_terms_(reduction.has_unique_normal_forms), redexes_(store_, rules_) {
  if (!reaches_normal_form(reduction_.strategy)) reduction_.strategy = Strategy::normal;
  for (const Rule& rule : rules_) {
    if (!rule.conditions.empty() || !rule.computed.empty()) may_rewrite_open_terms_ = false;
  }
}

/// Whether it certainly has no redex yet. That is far cheaper to see than to ask the stepper.
bool Rewriting::is_stuck(NodeId root) {
  if (!has_rules()) return true;
  bool may_step = false;
  HashMap<NodeId, bool> seen;
  const auto is_done = [&](NodeId node) {
    return may_step || !redexes_.anywhere_in(node) || seen.find(node) != nullptr;
  };
  finish_children_first(store_, root, is_done, [&](NodeId node) {
    seen.find_or_add(node, true);
    may_step = may_step || redexes_.at_root_now(node);
  });
  return !may_step;
}

bool Rewriting::is_pattern(Term term) {
  if (!unknowns_.is_flexible(term)) return false;
  const Width home = unknowns_.home_of(unknowns_.open(term, spine_));
  return term.thinning.kept() == spine_.size() && std::ranges::all_of(spine_, [&](Term argument) {
           const std::optional<Level> given = variable_given(store_, argument);
           return given && number_of(*given) >= home;
         });
}

std::optional<bool> Rewriting::known_to_be_unsettled(Term term) {
  if (!unknowns_.occur_in(term.node)) return false;
  if (unknowns_.is_flexible(term)) return !is_pattern(term);
  if (may_become_redex(term.node)) return true;
  const bool* known = unsettled_.find(TermKey(term));
  return known == nullptr ? std::nullopt : std::optional(*known);
}

bool Rewriting::is_unsettled(Term term) {
  if (!has_rules()) return false;
  path_.clear();
  if (!known_to_be_unsettled(term).has_value()) path_.push(term);
  for (Pulse pulse; !path_.empty(); pulse.beat()) {
    const Term whole = path_.back();
    const bool is_pair = store_.shape(whole.node) == Shape::pair;
    Term part = is_pair ? left_of(store_, whole) : body_of(store_, whole);
    std::optional<bool> answer = known_to_be_unsettled(part);
    if (is_pair && answer == false) answer = known_to_be_unsettled(part = right_of(store_, whole));
    if (answer.has_value()) unsettled_.find_or_add(TermKey(path_.pop()), *answer);
    else path_.push(part);
  }
  return known_to_be_unsettled(term) == true;
}

void Rewriting::forget_unknowns() {
  if (unsettled_.size() > 0) unsettled_ = {};
}

/// Only the stepper takes an unknown for a constructor.
Term Rewriting::normal_form(Term term) {
  if (is_stuck(term.node)) return term;
  Effort effort;
  const Term alone = whole(term.node, term.thinning.kept());
  const Term normal = unknowns_.occur_in(term.node)
                          ? reduce_in_steps(store_, alone, reduction_, effort, {})
                          : normalise(store_, alone, reduction_, effort);
  steps_.add_steps(effort.steps);
  return weaken(normal, term.thinning);
}

Term Rewriting::simplified(Term term, Persistence persistence) {
  constexpr std::uint64_t brief_steps = 1000;
  if (is_stuck(term.node)) return term;
  if (!is_unsettled(term)) return normal_form(term);
  if (!may_rewrite_open_terms_) return term;
  if (persistence == Persistence::to_the_limit) return normal_form(term);
  Reduction brief = reduction_;
  brief.max_steps =
      brief_steps + std::min<std::uint64_t>(store_.tree_size(term.node), brief_steps * brief_steps);
  Effort effort;
  try {
    const Term alone = whole(term.node, term.thinning.kept());
    term = weaken(reduce_in_steps(store_, alone, brief, effort, {}), term.thinning);
  } catch (const Failure&) {
    check_budget(); // any other limit is met again if the term is still wanted at the end
  }
  steps_.add_steps(effort.steps);
  return term;
}

} // namespace codb::derive
