#include "reduce/lazy/numerals.hpp"

#include "term/graph.hpp"
#include "term/lambda.hpp"

#include <bit>

namespace codb::lazy {
namespace {

constexpr std::uint32_t smallest_tree_factored = 4096;

/// `\s z. a (b s) (c s z)`, where the value is a * b + c.
NodeId factored(Store& store, NodeId numeral, std::uint32_t value) {
  const Term s = variable(Level{0}, 2);
  const Term z = variable(Level{1}, 2);
  const auto repeat = [&](std::uint32_t times, Term step) {
    return app(store, closed(church_numeral(store, times), 2), step);
  };
  const std::uint32_t root = 1U << std::bit_width(value) / 2; // near enough the square root
  const Term product = repeat(value / root, repeat(root, s));
  const Term body = app(store, product, app(store, repeat(value % root, s), z));
  return lam(store, lam(store, body, store.hint(store.body(numeral))), store.hint(numeral)).node;
}

} // namespace

Term factor_numerals(Store& store, Term term) {
  const auto is_small = [&](NodeId node) { return store.tree_size(node) < smallest_tree_factored; };
  const auto large_value = [&](NodeId node) {
    return is_small(node) ? std::nullopt : numeral_value(store, node);
  };
  // Most terms have no large numeral, and a scan of the store shows that far sooner than a rewrite.
  std::uint32_t place = is_small(term.node) ? 0 : number_of(term.node);
  while (place > 0 && !large_value(NodeId{place})) --place;
  if (place == 0) return term;

  const NodeId root = GraphRewriter(store).run(term.node, is_small, [&](NodeId node) {
    const std::optional<std::uint32_t> value = large_value(node);
    return value ? factored(store, node, *value) : node;
  });
  return {root, term.thinning};
}

} // namespace codb::lazy
