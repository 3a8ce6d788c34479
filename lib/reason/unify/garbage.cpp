#include "reason/unify/unifier.hpp"

// The part of Unifier that drops what a long search has left behind.
namespace codb {

void Unifier::compact(std::span<Mark* const> marks) {
  std::vector<SuspensionsMark*> of_postponed;
  of_postponed.reserve(marks.size());
  for (Mark* mark : marks) of_postponed.push_back(&mark->postponed);
  numbers_dropped_ += postponed_.compact(of_postponed);

  Survivors binders(1, binders_.size() + 1); // by their numbers, which start at 1
  postponed_.for_each([&](const Equation& equation, Postponed::Priority) {
    for (std::uint32_t at = equation.binders; binders.keep(at);) at = binders_[at - 1].outer;
  });
  binders.close();
  std::size_t kept = 0;
  binders.for_each([&](std::uint32_t number) {
    NamedBinder binder = binders_[number - 1];
    binder.outer = binders.new_number(binder.outer);
    binders_[kept++] = binder;
  });
  binders_.truncate(kept);
  postponed_.for_each([&](Equation& equation, Postponed::Priority) {
    equation.binders = binders.new_number(equation.binders);
  });
  for (Mark* mark : marks) mark->binders = binders.new_number(mark->binders + 1) - 1;
  current_ = {};
}

void Unifier::show_roots(Compaction& compaction) {
  postponed_.for_each([&](Equation& equation, Postponed::Priority) {
    compaction.visit(equation.left);
    compaction.visit(equation.right);
  });
  hints_.forget();
}

/// The ranks beyond the last unknown were left by backtracking. They stay for the next ones, so
/// that ties are broken as they would have been.
void Unifier::renumber_unknowns(const Survivors& alive, std::size_t former_count) {
  postponed_.renumber_unknowns(alive);
  std::size_t kept = 0;
  for (std::uint32_t at = 0; at < ranks_.size(); ++at) {
    if (at >= former_count || alive.has(at)) ranks_[kept++] = ranks_[at];
  }
  ranks_.truncate(kept);
}

} // namespace codb
