#include "answer/diff/golden.hpp"

#include "answer/diff/item_terms.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

bool has_term(const ParsedItem& item) { return item.hash.empty() && !item.is_stored_loop; }

/// Whether `reduction` has a step to take from `term`.
bool has_step(Store& store, Term term, const Reduction& reduction) {
  Effort effort;
  if (!reduction.rules && reaches_normal_form(reduction.strategy)) {
    return store.has_beta_redex(term.node) ||
           (reduction.eta &&
            !compare_as_they_are(store, term, normalise(store, term, reduction, effort)).are_equal);
  }
  struct FoundStep : std::exception {};
  try {
    static_cast<void>(reduce_in_steps(store, term, reduction, effort,
                                      [](const Stepper& stepper, std::string_view) {
                                        if (stepper.rule_on_trial().empty()) throw FoundStep();
                                      }));
  } catch (const FoundStep&) {
    return true;
  }
  return false;
}

/// One side of the pair. It has no term if it is a hash, or if it loops.
struct GoldenSide {
  const ParsedItem& item;
  std::optional<Term> term;

  [[nodiscard]] bool loops() const { return !term && item.hash.empty(); }
  [[nodiscard]] std::string hash(Job& job) const {
    return term ? hash_as_stored(job.store(), job.syntax(), item, *term) : item.hash;
  }
  [[nodiscard]] std::string text(Job& job) const {
    if (term) return excerpt(job, item.scope, *term);
    return loops() ? "the term loops" : item.hash;
  }
};

PairVerdict compare_results(Job& job, const GoldenSide& left, const GoldenSide& right) {
  if (left.loops() && right.loops()) return {};
  if (left.loops() || right.loops())
    return {join("in whether it loops: ", left.text(job), "  vs  ", right.text(job))};
  PairVerdict verdict;
  if (left.term && right.term) {
    const Scope scope = joint_scope(left.item.scope, right.item.scope);
    verdict.mismatch =
        judge(job, scope, move_to_scope(job.store(), *left.term, left.item.scope, scope),
              move_to_scope(job.store(), *right.term, right.item.scope, scope), Equality::alpha, {})
            .mismatch;
    if (verdict.mismatch) verdict.how_they_differ = verdict.mismatch->text();
  } else if (const std::string one = left.hash(job), other = right.hash(job); one != other) {
    verdict.how_they_differ = join("in its hash: ", one, "  vs  ", other);
  }
  job.caveats().has_different_normal_forms = !verdict.how_they_differ.empty();
  return verdict;
}

} // namespace

std::optional<Term> result_of(Store& store, Term term, const Reduction& reduction, Effort& effort) {
  try {
    return normalise(store, term, reduction, effort);
  } catch (const Failure& failure) {
    if (failure.status() != Status::loops) throw;
    return std::nullopt;
  }
}

PairVerdict judge_golden(Job& job, const Reduction& reduction) {
  Store& store = job.store();
  GoldenSide left{job.item(), std::nullopt};
  GoldenSide right{*job.question().counterpart, std::nullopt};
  if (has_term(right.item)) right.term = only_term_of(store, right.item);
  // A term with a step left is no result. That is tested first, since the left may reach a limit.
  if (right.term && has_step(store, *right.term, reduction))
    return {"because that is not yet normal: " + right.text(job)};
  if (has_term(left.item)) {
    left.term = result_of(store, job.terms_to_reduce(left.item, reduction).front(),
                          job.will_reduce_by(reduction), job.stats().efforts.emplace_back());
  }
  return compare_results(job, left, right);
}

} // namespace codb
