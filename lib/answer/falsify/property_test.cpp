#include "answer/falsify/property_test.hpp"

#include "answer/generation/generate.hpp"
#include "language/unknown_name.hpp"
#include "reason/cases/minimiser.hpp"

#include <numeric>

namespace codb {
namespace {

/// What is made first should come first, as `e` does in `of(f, t) if of(e, t) and step(e, f)`. The
/// terms of the conclusion are read first, so this puts its own metavariables last.
Property in_order_of_premises(Property property) {
  std::uint32_t first_term = UINT32_MAX;
  for (const Premise& premise : property.premises) {
    if (premise.term_count() > 0) first_term = std::min(first_term, premise.first_term);
  }
  std::vector<DeBruijn::Step>& steps = property.terms.steps;
  std::vector<std::size_t> ranks(property.scope.size(), SIZE_MAX);
  std::uint32_t terms_started = 0;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    if (steps[at].op == DeBruijn::Op::conjunct) ++terms_started;
    if (steps[at].op != DeBruijn::Op::free) continue;
    std::size_t& rank = ranks[steps[at].operand];
    rank = std::min(rank, terms_started > first_term ? at : steps.size() + at);
  }
  std::vector<std::uint32_t> order(ranks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t level) { return ranks[level]; });
  std::vector<std::uint32_t> new_levels(order.size());
  Scope scope;
  for (const std::uint32_t level : order) {
    new_levels[level] = static_cast<std::uint32_t>(scope.size());
    scope.push_back(property.scope[level]);
  }
  property.scope = std::move(scope);
  for (DeBruijn::Step& step : steps) {
    if (step.op == DeBruijn::Op::free) step.operand = new_levels[step.operand];
  }
  return property;
}

} // namespace

StoredCase::StoredCase(const Store& store, std::span<const Term> terms) {
  for (const Term term : terms) {
    const Argument opened = open_argument(store, in_scope(term, 0));
    terms_.push_back({opened.binds(), to_de_bruijn(store, opened.body)});
  }
}

std::vector<Term> StoredCase::terms_in(Store& store, Width scope) const {
  std::vector<Term> terms;
  for (const auto& [binds, body] : terms_) {
    const Term term = bind(store, Label::none, binds, to_co_de_bruijn(store, body, binds).front());
    terms.push_back(in_scope(term, scope));
  }
  return terms;
}

PropertyTest::PropertyTest(const Session& session, const InferenceSystem& system,
                           std::size_t property, const FalsifySettings& settings)
    : session_(session), system_(system),
      property_(in_order_of_premises(session.description()->properties.at(property))),
      location_(session.description()->property_locations.at(property)), settings_(settings),
      shapes_(system.program) {
  for (const Variable& variable : property_.scope) {
    if (is_unknown_name(variable.name))
      variables_.push_back({variable.name.substr(1), variable.kind});
  }
  Store store;
  const auto scope = static_cast<Width>(property_.scope.size());
  usable_rules_ =
      shapes_.usable_by(property_.premises, store, to_co_de_bruijn(store, property_.terms, scope));
}

cases::Goal PropertyTest::premises(const Reduction& reduction) const {
  return {system_.program, reduction, property_.scope, true, property_.terms, property_.premises};
}

cases::Goal PropertyTest::conclusion(const Reduction& reduction) const {
  return {system_.program, reduction, property_.scope, true, property_.terms, property_.conclusion};
}

StoredCase PropertyTest::shrunk(Job& job, const StoredCase& counterexample) const {
  StoredCase smallest = counterexample;
  job.start();
  try {
    job.run([&] {
      const Reduction reduction = job.with_cache(system_.reduction);
      cases::Claim claim(job.store(), premises(reduction), conclusion(reduction),
                         session_.max_steps());
      TermGenerator generator = generator_for(session_);
      cases::minimise({job.store(), premises(reduction), shapes_, claim, generator},
                      counterexample.terms_in(job.store(), 0), [&](std::span<const Term> terms) {
                        smallest = {job.store(), terms};
                      });
    });
  } catch (const Failure& failure) {
    if (failure.reason() == Reason::cancelled) throw; // at any other limit, it is still real
  }
  job.finish();
  return smallest;
}

} // namespace codb
