#include "answer/marking/reduction_exercise.hpp"

#include "answer/check/chain.hpp"
#include "base/budget.hpp"
#include "base/text.hpp"

#include <map>

namespace codb {
namespace {

/// A node and the names of its free variables, by which terms of two items can be compared.
struct NamedNode {
  NodeId node;
  Scope support;

  NamedNode(Term term, const Scope& scope)
      : node(term.node), support(select(scope, term.thinning)) {}
};

/// Two items order their free names alike, unless one declares its scope. Then one is reordered.
bool are_one_term(Store& store, const NamedNode& one, const NamedNode& other) {
  if (std::ranges::equal(one.support, other.support, {}, &Variable::name, &Variable::name))
    return one.node == other.node;
  if (one.support.size() != other.support.size() ||
      store.tree_size(one.node) != store.tree_size(other.node))
    return false;
  const auto width = static_cast<Width>(one.support.size());
  std::map<std::string_view, std::uint32_t> levels;
  for (std::uint32_t level = 0; level < width; ++level) levels[other.support[level].name] = level;
  const auto is_shared = [&](const Variable& variable) { return levels.contains(variable.name); };
  if (!std::ranges::all_of(one.support, is_shared)) return false;
  DeBruijn reordered = to_de_bruijn(store, whole(one.node, width));
  for (DeBruijn::Step& step : reordered.steps) {
    if (step.op == DeBruijn::Op::free) step.operand = levels.at(one.support[step.operand].name);
  }
  return to_co_de_bruijn(store, reordered, width).front().node == other.node;
}

/// It quotes any error in the answer, since that item may have been meant as the chain.
std::string lack_of_chain(const Session& session, const std::string& start,
                          std::span<const ParsedItem> attempts) {
  std::string reason = "the answer has no chain from " + start;
  for (const ParsedItem& item : attempts) {
    if (item.status == Status::ok) continue;
    const Diagnostic& error = item.diagnostics.back();
    reason += join("; ", error.location.file_and_line(),
                   " has an error: ", session.worded(error.message));
  }
  return reason;
}

} // namespace

/// One good chain is enough. If all are bad, the longest is taken for the real attempt.
Judgement judge_reduction_exercise(Job& job, const Standards& standards) {
  ChainJudge exercise(job, job.item(), standards);
  const NamedNode start(exercise.first_term(), job.item().scope);
  std::optional<Failure> undecided;
  std::string reason = lack_of_chain(job.session(), exercise.first_text(), job.question().attempts);
  std::size_t most_links = 1; // a lone term counts only if it is normal
  for (const ParsedItem& item : job.question().attempts) {
    if (item.status != Status::ok) continue;
    check_budget();
    ChainJudge attempt(job, item, standards);
    if (!are_one_term(job.store(), start, {attempt.first_term(), item.scope})) continue;
    const std::string place = join("the chain at ", item.location.file_and_line(), ": ");
    try {
      const Judgement judgement = attempt.run_as_full_reduction();
      if (judgement.holds) return {};
      if (item.chain->links.size() < most_links) continue;
      most_links = item.chain->links.size();
      reason = place + judgement.reason;
    } catch (const Failure& failure) {
      if (rules_out_a_verdict(failure)) throw;
      undecided.emplace(failure.reason(), join(place, failure.message()));
    }
  }
  if (undecided) throw Failure(*undecided);
  return {.holds = false, .reason = std::move(reason)};
}

} // namespace codb
