#include "app/commands/check/chain.hpp"
#include "base/budget.hpp"
#include "base/text.hpp"

#include <map>

namespace codb {
namespace {

/// A term apart from its item: its node, and the free names that it uses.
struct NamedNode {
  NodeId node;
  Scope support;

  NamedNode(Term term, const Scope& scope)
      : node(term.node), support(select(scope, term.thinning)) {}
};

/// Two items order their names alike, unless one declares its scope.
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
  for (auto& [op, operand] : reordered.steps) {
    if (op == DeBruijn::Op::free) operand = levels.at(one.support[operand].name);
  }
  return to_co_de_bruijn(store, reordered, width).front().node == other.node;
}

/// An item with an error may have been meant as the chain.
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
Judgement judge_reduction_exercise(Reply& reply, const Standards& standards) {
  ChainJudge exercise(reply, reply.job().item(), standards);
  const NamedNode start(exercise.first_term(), reply.job().item().scope);
  std::optional<Failure> undecided;
  std::string reason =
      lack_of_chain(reply.job().session(), exercise.first_text(), reply.job().question().attempts);
  std::size_t most_links = 1; // a lone term counts only if it is normal
  for (const ParsedItem& item : reply.job().question().attempts) {
    if (item.status != Status::ok) continue;
    check_budget();
    ChainJudge attempt(reply, item, standards);
    if (!are_one_term(reply.job().store(), start, {attempt.first_term(), item.scope})) continue;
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
