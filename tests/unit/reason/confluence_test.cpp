#include "reason/confluence/confluence.hpp"
#include "reason/overlaps/unique_normal_forms.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reason/random_rewriting.hpp"
#include "tests/unit/reference/effort.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// Variables are named by level.
naive::Tree naive_tree_of(const Store& store, const Syntax& syntax, Term term) {
  naive::Tree tree =
      has_variable_head(store, term.node)
          ? naive::var(join("level", number_of(head_of(store, term))))
          : naive::Tree{syntax.constructor(store.label(term.node)).name, false, {}, {}};
  Buffer<Argument> arguments;
  add_arguments(store, term, arguments);
  for (const Argument& argument : arguments) {
    naive::Tree& part = tree.arguments.emplace_back(naive_tree_of(store, syntax, argument.body));
    for (Width level = term.scope(); level < argument.body.scope(); ++level)
      part.binders.push_back(join("level", level));
  }
  return tree;
}

/// The term that the reference reaches by the same rules at the same places.
std::optional<naive::Tree> replayed(const std::vector<naive::Rule>& rules, naive::Tree term,
                                    const std::vector<RewriteStep>& way) {
  for (const RewriteStep& step : way) {
    naive::Tree* redex = &term;
    for (const std::uint32_t argument : step.position) redex = &redex->arguments.at(argument);
    naive::Names binders = std::exchange(redex->binders, {});
    const std::optional<naive::Tree> reduct = naive::rewrite({rules.at(step.rule)}, *redex);
    if (!reduct) return std::nullopt;
    *redex = *reduct;
    redex->binders = std::move(binders);
  }
  return term;
}

void check_replay(const Store& store, const Syntax& syntax, const std::vector<naive::Rule>& rules,
                  const Counterexample& found) {
  std::vector<naive::Tree> ends;
  for (const std::vector<RewriteStep>& way : found.ways) {
    const naive::Tree& end = ends.emplace_back(naive_tree_of(store, syntax, way.back().result));
    const auto reached = replayed(rules, naive_tree_of(store, syntax, found.term), way);
    CHECK((reached && naive::alpha_equal(*reached, end)));
    CHECK_FALSE(naive::step("normal", end,
                            [&](const naive::Tree& part) { return naive::rewrite(rules, part); }));
  }
  CHECK_FALSE(naive::alpha_equal(ends[0], ends[1]));
}

TEST_CASE("every no replays by single steps, and no yes gives two normal forms") {
  std::size_t noes = 0;
  std::size_t yeses_with_pairs = 0;
  for (unsigned seed = 0; seed < naive::seeds(400); ++seed) {
    RandomRewriting rewriting(seed);
    CAPTURE(rewriting.text());
    const Description description = description_in(
        "sort tm = a | b | f(tm) | g(tm) | app(tm, tm) | lam([tm]tm)\n" + rewriting.text());
    Store store;
    Budget steps{{.steps = 3000}}; // a search that will end in maybe is not worth the wait
    Confluence result;
    try {
      result = judge_confluence(store, description.syntax, description.rules, {}, steps);
    } catch (const Failure& failure) {
      CHECK(failure.status() == Status::limit);
    }
    CHECK(result.counterexample.has_value() == (result.answer == Confluence::Answer::no));
    if (result.counterexample) {
      ++noes;
      check_replay(store, description.syntax, rewriting.rules(), *result.counterexample);
    } else if (result.answer == Confluence::Answer::yes) {
      yeses_with_pairs += result.pairs.empty() ? 0U : 1U;
      CHECK_FALSE(finds_two_normal_forms(rewriting));
    }
  }
  CHECK(noes > naive::enough(100));
  CHECK(yeses_with_pairs > naive::enough(10));
}

TEST_CASE("rules that are quickly shown to be development-closed give no two normal forms") {
  std::size_t proved_only_so = 0;
  for (unsigned seed = 0; seed < 1500; ++seed) { // all of them, since few such rules turn up
    RandomRewriting rewriting(seed);
    CAPTURE(rewriting.text());
    const Description description = description_in(
        "sort tm = a | b | f(tm) | g(tm) | app(tm, tm) | lam([tm]tm)\n" + rewriting.text());
    // Work that runs out part of the way must prove nothing.
    const Work work = seed % 4 == 0 ? seed : 1U << 14U;
    if (!is_development_closed(description.syntax, description.rules, work) ||
        prove_unique_normal_forms(description.rules).is_proved())
      continue;
    ++proved_only_so;
    CHECK_FALSE(finds_two_normal_forms(rewriting));
  }
  CHECK(proved_only_so > 5);
}

} // namespace
} // namespace codb::testing
