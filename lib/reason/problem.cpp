#include "reason/problem.hpp"

#include "language/unknown_name.hpp"

namespace codb {
namespace {

/// A scope that the user did not declare is sorted by name, so then the order comes from the terms.
std::vector<Level> unknowns_by_appearance(const Scope& scope, bool is_declared,
                                          const DeBruijn& terms) {
  std::vector<Level> order;
  std::vector<bool> is_seen(scope.size());
  const auto see = [&](std::uint32_t level) {
    if (!is_seen[level] && is_unknown_name(scope[level].name)) order.push_back(Level{level});
    is_seen[level] = true;
  };
  for (const auto [op, operand] : terms.steps) {
    if (op == DeBruijn::Op::free && !is_declared) see(operand);
  }
  for (std::uint32_t level = 0; level < scope.size(); ++level) see(level);
  return order;
}

Thinning variables_where(const Scope& scope, bool is_unknown) {
  std::string digits;
  for (const Variable& variable : scope)
    digits += is_unknown_name(variable.name) == is_unknown ? '1' : '0';
  return Thinning::parse(digits);
}

} // namespace

Problem::Problem(Store& store, const Scope& scope, bool is_declared, const DeBruijn& terms)
    : constants_(select(scope, variables_where(scope, false))),
      unknowns_(store, static_cast<Width>(constants_.size())),
      terms_(to_co_de_bruijn(store, terms, static_cast<Width>(scope.size()))) {
  const Thinning active = variables_where(scope, true);
  const Thinning passive = variables_where(scope, false);
  std::vector<Term> images(active.kept());
  for (const Level level : unknowns_by_appearance(scope, is_declared, terms)) {
    asked_.push_back(scope[number_of(level)]);
    const auto parameters = static_cast<Width>(asked_.back().kind.parameters.size());
    open_images_.push_back(unknowns_.add_image(parameters, unknowns_.constants()));
    images[active.kept_before(level)] = closed(open_images_.back().node, active.width());
  }
  for (Term& term : terms_) {
    // Only the unknowns that a term uses are passed, or many equations would be quadratic.
    std::vector<Term> used;
    const Thinning replaced = compose(select(term.thinning, active), active);
    replaced.for_each_kept([&](Level level) { used.push_back(images[active.kept_before(level)]); });
    if (!used.empty()) term = Substituter(store).substitute(term, replaced, used);
    term.thinning = select(term.thinning, passive);
  }
}

std::vector<Term> Problem::images() {
  if (open_images_.empty()) return {};
  // As one list, what the images share is resolved once.
  Store& store = unknowns_.store();
  Term list = open_images_.front();
  for (const Term image : std::span(open_images_).subspan(1))
    list = pair(store, Label::none, list, image);
  Buffer<Term> found;
  add_members(store, unknowns_.resolved(list), found);
  return {found.begin(), found.end()};
}

} // namespace codb
