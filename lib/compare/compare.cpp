#include "compare/compare.hpp"

#include "compare/contest.hpp"
#include "term/graph.hpp"

namespace codb {

Comparison compare_as_they_are(Store& store, Term left, Term right) {
  if (HintEraser(store).are_alpha_equivalent(left, right)) {
    return {.are_equal = true, .common = left};
  }
  return {
      .difference = first_difference(store, left, right), .whole_left = left, .whole_right = right};
}

Comparison compare(Store& store, Term left, Term right, ComparisonRequest question,
                   std::vector<Effort>& efforts) {
  if (question.equality == Equality::alpha) return compare_as_they_are(store, left, right);
  Reduction& reduction = question.reduction;
  if (reduction.eta) question.equality = Equality::eta;
  reduction.eta = question.equality == Equality::eta;
  const bool is_lazy =
      reduction.strategy == Strategy::automatic || reduction.strategy == Strategy::lazy;
  if (!reduction.rules && is_lazy) return contest(store, left, right, question, efforts);

  const Comparison unreduced = compare_as_they_are(store, left, right);
  if (unreduced.are_equal && !question.wants_common) return {.are_equal = true};
  try {
    for (Term* side : {&left, &right}) {
      *side = normalise(store, *side, reduction, efforts.emplace_back());
    }
  } catch (const Failure&) {
    check_budget();
    if (!unreduced.are_equal) throw;
    return {.are_equal = true, .common = left};
  }
  return compare_as_they_are(store, left, right);
}

} // namespace codb
