#include "reduce/as_lambda.hpp"

#include "term/graph.hpp"

namespace codb {
namespace {

constexpr LambdaLabels built_in_labels{Label::app, Label::lam};

/// The rule's two sides without name hints; or none, if the rule can be neither beta nor eta.
std::vector<Term> plain_sides(Store& store, const Rule& rule) {
  if (!rule.conditions.empty() || rule.metavariables.size() > 2) return {};
  std::vector<Term> sides =
      to_co_de_bruijn(store, rule.sides, static_cast<Width>(rule.metavariables.size()));
  HintEraser hints(store);
  for (Term& side : sides) side.node = hints.erase(side.node);
  return sides;
}

/// `app(lam(x. t[x]), s) ~> t[s]`.
std::optional<LambdaLabels> labels_in_beta(Store& store, const std::vector<Term>& sides) {
  if (sides.empty() || store.shape(sides.front().node) != Shape::pair) return std::nullopt;
  const LambdaLabels labels{store.label(sides.front().node),
                            store.label(store.left(sides.front().node))};
  if (labels.lam < Label::first_described) return std::nullopt;
  const Term s = variable(Level{1}, 2);
  const Term body = pair(store, Label::spine, variable(Level{0}, 3), variable(Level{2}, 3));
  const std::vector<Term> beta{pair(store, labels.app, bind(store, labels.lam, 1, body), s),
                               pair(store, Label::spine, variable(Level{0}, 2), s)};
  return sides == beta ? std::optional(labels) : std::nullopt;
}

/// `lam(x. app(f, x)) ~> f`.
std::vector<Term> sides_of_eta(Store& store, LambdaLabels labels) {
  const Term body = pair(store, labels.app, variable(Level{0}, 2), variable(Level{1}, 2));
  return {bind(store, labels.lam, 1, body), variable(Level{0}, 1)};
}

/// Nothing if the term has any other constructor.
std::optional<Term> relabelled(Store& store, Term term, LambdaLabels from, LambdaLabels to) {
  bool has_others = false;
  const NodeId root = GraphRewriter(store).run(term.node, [&](NodeId node) {
    const Label label = store.label(node);
    if (label == from.app && store.shape(node) == Shape::pair &&
        !is_list(store, store.left(node))) {
      return store.add_pair(to.app, store.left(node), store.right(node), store.cover(node));
    }
    if (label == from.lam && store.shape(node) == Shape::binder) {
      return store.add_binder(to.lam, store.usage(node), store.body(node), store.hint(node));
    }
    has_others |= label >= Label::first_described || store.shape(node) == Shape::datum;
    return node;
  });
  return has_others ? std::nullopt : std::optional(Term{root, term.thinning});
}

} // namespace

std::optional<Term> AsLambda::translate_back(Store& store, Term lambda_term) const {
  return relabelled(store, lambda_term, built_in_labels, described);
}

std::optional<LambdaRules> as_lambda_rules(Store& store, std::span<const Rule> rules) {
  if (rules.empty() || rules.size() > 2) return std::nullopt;
  std::vector<Term> beta = plain_sides(store, rules.front());
  std::vector<Term> eta = plain_sides(store, rules.back());
  if (!labels_in_beta(store, beta)) std::swap(beta, eta);
  const std::optional<LambdaLabels> labels = labels_in_beta(store, beta);
  if (!labels || (rules.size() == 2 && eta != sides_of_eta(store, *labels))) return std::nullopt;
  return LambdaRules{*labels, rules.size() == 2};
}

std::optional<AsLambda> as_lambda(Store& store, Term term, std::span<const Rule> rules) {
  const std::optional<LambdaRules> lambda = as_lambda_rules(store, rules);
  if (!lambda) return std::nullopt;
  const std::optional<Term> lambda_term = relabelled(store, term, lambda->labels, built_in_labels);
  if (!lambda_term) return std::nullopt;
  return AsLambda{*lambda_term, lambda->labels, lambda->has_eta};
}

} // namespace codb
