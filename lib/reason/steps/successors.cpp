#include "reason/steps/successors.hpp"

#include "reason/overlaps/position.hpp"
#include "term/lambda.hpp"

#include <algorithm>
#include <array>

namespace codb {

Successors::Successors(Store& store, const RuleIndex& rules, Rewriter::Steps steps,
                       Budget& work_budget, Budget& step_budget)
    : store_(store), step_budget_(step_budget), work_budget_(work_budget),
      rewriter_(std::in_place, store, rules, steps, work_budget, step_budget) {}

Successors::Successors(Store& store, const Reduction& reduction, Budget& work_budget,
                       Budget& step_budget)
    : store_(store), step_budget_(step_budget), work_budget_(work_budget), has_eta_(reduction.eta) {
  if (!reduction.rules) return;
  rewriter_.emplace(store, own_rules_.emplace(store, *reduction.rules, RuleIndex::Hints::erased),
                    Rewriter::Steps::actual, work_budget, step_budget);
}

/// The rewriter cannot charge work as steps, so it gets as much work as the steps left are worth.
Successors::Successors(Store& store, const Reduction& reduction, Budget& single_budget)
    : Successors(store, reduction, own_work_budget_, single_budget) {
  constexpr Work rate = Budget::work_per_step;
  own_work_budget_ =
      Budget({.work = std::min(step_budget_.steps_left(), unlimited_work / rate) * rate});
  if (!rewriter_) single_budget_ = &single_budget;
}

std::string_view Successors::name_of(RuleNumber rule) const {
  if (rewriter_) return rewriter_->rules().rule(rule).name;
  return rule == beta ? "β" : "η";
}

void Successors::spend(Work work) {
  pulse_.beat();
  if (single_budget_ != nullptr) single_budget_->add_work_as_steps(work);
  else work_budget_.add_work(work);
}

bool Successors::is_known_normal(NodeId node) const {
  if (!rewriter_ && !has_eta_) return !store_.has_beta_redex(node);
  return node == NodeId::variable || is_normal_[node];
}

Successors::Found Successors::at_root(Term term) {
  Found found;
  if (rewriter_) {
    std::vector<Rewriter::Redex> redexes;
    found.are_all = rewriter_->add_redexes(term, redexes);
    for (const Rewriter::Redex& redex : redexes)
      found.steps.push_back({redex.rule, {}, rewriter_->contract(redex, term.scope())});
  } else if (is_beta_redex(store_, term.node)) {
    step_budget_.add_steps(1);
    const Work before = substituter_.visits();
    const std::array argument{right_of(store_, term)};
    found.steps.push_back({beta, {}, substituter_.instantiate(left_of(store_, term), argument)});
    spend(substituter_.visits() - before);
  } else if (has_eta_ && is_eta_redex(store_, term.node)) {
    step_budget_.add_steps(1);
    found.steps.push_back({eta, {}, {store_.left(store_.body(term.node)), term.thinning}});
  }
  return found;
}

Successors::Found Successors::of(Term term, std::size_t most) {
  Found found;
  found.are_all = for_each(term, {}, [&](RewriteStep step) {
    found.steps.push_back(std::move(step));
    return found.steps.size() < most;
  });
  return found;
}

bool Successors::for_each(Term term, const StepFilter& filter,
                          const std::function<bool(RewriteStep)>& visit) {
  bool are_all = true;
  bool wants_more = true;
  // Counts steps, undecided conditions and skipped parts. A subterm that adds none is normal.
  std::size_t findings = 0;
  Buffer<std::size_t> findings_on_entry;
  const auto try_root = [&](Term part, std::span<const std::uint32_t> position) {
    const bool is_tried = !filter.may_contract || filter.may_contract(part);
    const Found found = is_tried ? at_root(part) : Found();
    if (!is_tried || !found.is_normal()) ++findings;
    are_all = are_all && found.are_all;
    for (const RewriteStep& step : found.steps) {
      spend(4 * position.size());
      const Term result = replaced_at(store_, term, position, step.result);
      if (!visit({step.rule, {position.begin(), position.end()}, result})) wants_more = false;
    }
    return wants_more ? Walk::enter : Walk::stop;
  };
  const auto enter = [&](Term part, std::span<const std::uint32_t> position) {
    spend(1);
    if (is_known_normal(part.node)) return Walk::skip;
    if (filter.may_enter && !filter.may_enter(part)) {
      ++findings;
      return Walk::skip;
    }
    findings_on_entry.push(findings);
    return filter.is_innermost_first ? Walk::enter : try_root(part, position);
  };
  const auto leave = [&](Term part, std::span<const std::uint32_t> position) {
    const Walk next = filter.is_innermost_first ? try_root(part, position) : Walk::enter;
    if (findings_on_entry.pop() == findings) is_normal_.set(part.node, true);
    return next;
  };
  check_budget();
  walk_positions(store_, term, enter, leave);
  return are_all;
}

/// A step changes nothing outside its redex, so the redex holds every difference. Only a step that
/// changes nothing at all can be off that one path.
std::optional<bool> Successors::has_step(Term from, Term to) {
  struct Pair {
    Term from;
    Term to;
  };
  bool is_decided = true;
  NodeTable<bool> is_tried(false);
  Buffer<ArgumentPair> arguments;
  Buffer<Pair> waiting;
  waiting.push({from, to});
  while (!waiting.empty()) {
    spend(1);
    const auto [before, after] = waiting.pop();
    if (is_known_normal(before.node) || is_tried[before.node]) continue;
    is_tried.set(before.node, true);
    const Found found = at_root(before);
    if (std::ranges::count(found.steps, after, &RewriteStep::result) > 0) return true;
    is_decided = is_decided && found.are_all;

    if (!pair_arguments(store_, before, after, arguments)) continue;
    for (const auto& [left, right] : arguments) {
      if (before == after || left.body != right.body) waiting.push({left.body, right.body});
    }
    if (before != after && waiting.size() > 1) break;
  }
  return is_decided ? std::optional(false) : std::nullopt;
}

} // namespace codb
