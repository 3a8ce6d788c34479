#include "reason/cases/guided_search.hpp"

namespace codb::cases {
namespace {

bool has_step_premise(const Goal& goal) {
  const auto is_step = [](const auto& premise) { return premise.op == Premise::Op::step; };
  return std::ranges::any_of(goal.premises, is_step) ||
         std::ranges::any_of(goal.rules.clauses, [&](const derive::Clause& rule) {
           return std::ranges::any_of(rule.instructions, is_step);
         });
}

} // namespace

GuidedSearch::GuidedSearch(Store& store, const Goal& goal, const RuleShapes& shapes)
    : GoalSearch(store, goal), order_(shapes, problem().unknowns()),
      blanks_(problem(), goal.rules.syntax), has_steps_(has_step_premise(goal)) {
  search().guide_by(order_);
}

Verdict GuidedSearch::next() {
  using Result = derive::Search::Result;
  search().give_up_branch(); // in case the last call has thrown
  return guarded([&] {
    const Result result = search().next();
    was_stopped_ = result == Result::stopped;
    if (result == Result::derived) return Verdict::holds;
    return result == Result::undecided ? Verdict::undecided : Verdict::fails;
  });
}

void GuidedSearch::find_blanks() {
  blanks_.find();
  if (search().conditions().waiting() == 0) return;
  computed_.clear();
  search().conditions().add_unknowns_to_compute(computed_);
  std::ranges::sort(computed_);
  std::ranges::stable_partition(blanks_.all(), [&](const Blank& blank) {
    return !std::ranges::binary_search(computed_, blank.unknown);
  });
}

Verdict GuidedSearch::fill(const Blank& blank, Term value) {
  steps().add_steps(1);
  const Equation filling = blanks_.filling(blank, value);
  return guarded([&] { return search().impose(filling) ? Verdict::holds : Verdict::fails; });
}

Verdict GuidedSearch::conclude() {
  return guarded([&] {
    const derive::Search::Result result = search().conclude();
    if (result == derive::Search::Result::derived) return Verdict::holds;
    return result == derive::Search::Result::undecided ? Verdict::undecided : Verdict::fails;
  });
}

std::optional<Given> GuidedSearch::reason_to_start_again(const Blank& blank, const Given& given) {
  if (!has_steps_ || !search().is_waiting()) return std::nullopt;
  const std::vector<Term> images = problem().images();
  const Unknowns& unknowns = problem().unknowns();
  Given more(images.size());
  bool has_more = false;
  for (std::size_t at = 0; at < images.size(); ++at) {
    const bool is_given = at < given.size() && given[at] && !unknowns.occur_in(given[at]->node);
    if (unknowns.occur_in(images[at].node) || (at >= blank.image && !is_given)) continue;
    more[at] = images[at];
    has_more = has_more || !is_given;
  }
  return has_more ? std::optional(std::move(more)) : std::nullopt;
}

} // namespace codb::cases
