#include "reason/unify/conversion.hpp"

#include "reason/unknowns_as_variables.hpp"
#include "term/lambda.hpp"

#include <algorithm>

namespace codb {

Conversion::Conversion(Unknowns& unknowns, const Reduction& reduction, Budget& steps)
    : unknowns_(unknowns), store_(unknowns.store()), reduction_(reduction), steps_(steps),
      substituter_(store_), eta_contractions_(store_),
      redexes_(store_, reduction.rules.value_or(std::span<const Rule>())) {}

/// Weak head steps leave shared solutions where they are. Now and then the engines get the whole
/// term, since they are faster and can prove that it loops.
Term Conversion::head_normal_form(Term term) {
  if (has_rules()) return may_reduce(term.node) ? normal_form(term) : term;
  arguments_.clear();
  while (true) {
    term = unknowns_.head_form(term);
    if (may_reduce(term.node)) {
      arguments_.push(right_of(store_, term));
      term = left_of(store_, term);
      continue;
    }
    if (!is_lam(store_, term.node) || arguments_.empty()) break;
    steps_.add_steps(1);
    term = substituter_.instantiate(term, std::array{arguments_.pop()});
    if (++head_steps_ == head_steps_before_doubt_) break;
  }
  while (!arguments_.empty()) term = app(store_, term, arguments_.pop());
  if (head_steps_ < head_steps_before_doubt_) return term;
  head_steps_before_doubt_ *= 2;
  return normal_form(term);
}

Term Conversion::normal_form(Term term) {
  term = unknowns_.resolved(term);
  const Term alone = whole(term.node, term.thinning.kept());
  if (has_rules()) return weaken(rewritten(alone), term.thinning);
  term = weaken(beta_normal_form(alone), term.thinning);
  if (!has_eta()) return term;
  term.node = eta_contractions_.run(term.node, [&](NodeId node) {
    return is_eta_redex(store_, node) ? store_.left(store_.body(node)) : node;
  });
  return term;
}

Term Conversion::tidied(Term term) {
  term = unknowns_.resolved(term);
  return quick_normal_form(store_, term).value_or(term);
}

/// A step on a term with unknowns is right for all their images if the order of steps cannot
/// matter, and if the rule does not calculate or compare.
Term Conversion::rewritten(Term term) {
  if (!may_reduce_within(term.node)) return term;
  if (!unknowns_.occur_in(term.node)) return normalised(term, reduction_);
  if (!reduction_.has_unique_normal_forms) return term;
  if (!rules_for_open_terms_) {
    std::ranges::copy_if(reduction_.rules.value_or(std::span<const Rule>()),
                         std::back_inserter(rules_for_open_terms_.emplace()), [](const Rule& rule) {
                           return rule.conditions.empty() && rule.computed.empty();
                         });
  }
  Effort effort;
  const Reduction by_steps{Strategy::normal, false, reduction_.max_steps, *rules_for_open_terms_};
  term = reduce_in_steps(store_, term, by_steps, effort, {});
  steps_.add_steps(effort.steps);
  return term;
}

Term Conversion::normalised(Term term, const Reduction& reduction) {
  Effort effort;
  term = normalise(store_, term, reduction, effort);
  steps_.add_steps(effort.steps);
  return term;
}

Term Conversion::beta_normal_form(Term term) {
  if (!store_.has_beta_redex(term.node)) return term;
  Reduction beta{reduction_.strategy, false, reduction_.max_steps, std::nullopt};
  if (!unknowns_.occur_in(term.node)) return normalised(term, beta);
  // An unknown is given a variable of a higher kind bare, which only the stepper can take.
  if (store_.has_spine(term.node)) beta.strategy = Strategy::normal;
  std::vector<Term> images;
  Term normal = normalised(with_variables_for_unknowns(term, images), beta);
  const Thinning added = concatenate(Thinning::identity(static_cast<Width>(images.size())),
                                     Thinning::none(term.scope()));
  normal = substituter_.substitute(normal, added, images);
  return {normal.node, split(normal.thinning, term.scope()).local};
}

/// Puts a variable for each unknown of `term` before its scope. `images` are what turns them back.
Term Conversion::with_variables_for_unknowns(Term term, std::vector<Term>& images) {
  HashMap<Unknown, Width> levels;
  HashMap<NodeId, bool> seen;
  std::vector<Width> arities;
  std::vector<Term> spine;
  finish_children_first(
      store_, term.node,
      [&](NodeId node) { return !unknowns_.occur_in(node) || seen.find(node) != nullptr; },
      [&](NodeId node) {
        seen.find_or_add(node, true);
        if (store_.label(node) != unknown_label) return;
        const Unknown unknown = unknowns_.open(whole(node, support_of(store_, node)), spine);
        if (levels.find_or_add(unknown, levels.size()) == arities.size())
          arities.push_back(static_cast<Width>(spine.size()));
      });

  const Width count = levels.size();
  for (const auto& [unknown, level] : levels.entries()) {
    const Width outer = count + term.scope();
    const Width inside = outer + arities[level];
    spine.clear();
    for (Width at = outer; at < inside; ++at) spine.push_back(variable(Level{at}, inside));
    images.push_back(
        bind(store_, Label::none, arities[level], unknowns_.apply(unknown, spine, inside)));
  }
  return with_unknowns_as_variables(
      unknowns_, term, count,
      [&](Unknown unknown, std::vector<Term>&, Width) { return Level{*levels.find(unknown)}; });
}

} // namespace codb
