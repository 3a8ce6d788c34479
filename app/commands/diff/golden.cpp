#include "app/commands/diff/golden.hpp"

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
  [[nodiscard]] std::string hash(Reply& reply) const {
    return term ? hash_as_stored(reply.job().store(), reply.job().syntax(), item, *term)
                : item.hash;
  }
  [[nodiscard]] std::string text(Reply& reply) const {
    constexpr std::size_t longest = 72;
    if (term)
      return excerpt(reply, item.scope, *term, reply.job().session().write_options(), longest);
    return loops() ? "the term loops" : item.hash;
  }
};

PairVerdict compare_results(Reply& reply, const GoldenSide& left, const GoldenSide& right) {
  if (left.loops() && right.loops()) return {};
  if (left.loops() || right.loops())
    return {join("in whether it loops: ", left.text(reply), "  vs  ", right.text(reply))};
  PairVerdict verdict;
  if (left.term && right.term) {
    const Scope scope = joint_scope(left.item.scope, right.item.scope);
    verdict.mismatch =
        judge(reply, scope, move_to_scope(reply.job().store(), *left.term, left.item.scope, scope),
              move_to_scope(reply.job().store(), *right.term, right.item.scope, scope),
              Equality::alpha, {})
            .mismatch;
    if (verdict.mismatch) verdict.how_they_differ = verdict.mismatch->text();
  } else if (const std::string one = left.hash(reply), other = right.hash(reply); one != other) {
    verdict.how_they_differ = join("in its hash: ", one, "  vs  ", other);
  }
  reply.job().caveats().has_different_normal_forms = !verdict.how_they_differ.empty();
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

PairVerdict judge_golden(Reply& reply, const Reduction& reduction) {
  Store& store = reply.job().store();
  GoldenSide left{reply.job().item(), std::nullopt};
  GoldenSide right{*reply.job().question().counterpart, std::nullopt};
  if (has_term(right.item)) right.term = only_term_of(store, right.item);
  // No result has a step left, so this needs none, and holds even where the left is at a limit.
  if (right.term && has_step(store, *right.term, reduction))
    return {"because that is not yet normal: " + right.text(reply)};
  if (has_term(left.item)) {
    left.term =
        result_of(store, only_term_of(store, left.item), reply.job().will_reduce_by(reduction),
                  reply.job().stats().efforts.emplace_back());
  }
  return compare_results(reply, left, right);
}

} // namespace codb
