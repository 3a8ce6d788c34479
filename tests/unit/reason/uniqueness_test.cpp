#include "reason/overlaps/overlaps.hpp"
#include "reason/overlaps/unique_normal_forms.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reason/random_rewriting.hpp"
#include "tests/unit/reference/effort.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

Description description_with(const std::string& rules) {
  return description_in("sort tm = a | b | c | f(tm) | g(tm) | app(tm, tm) | same(tm, tm) | "
                        "lam([tm]tm) | num(int) | twin(int, int)\n" +
                        rules);
}

std::string obstacle_for(const std::string& rules) {
  return prove_unique_normal_forms(description_with(rules).rules).obstacle;
}

constexpr const char* beta_rule = "rule beta: app(lam(x. t[x]), s) ~> t[s]\n";
constexpr const char* eta_rule = "rule eta: lam(x. app(t, x)) ~> t\n";

TEST_CASE("beta and eta have two overlaps, both trivial") {
  const Description description = description_with(join(beta_rule, eta_rule));
  Store store;
  const RuleIndex rules(store, description.rules, RuleIndex::Hints::erased);
  Budget allowance{{.work = unlimited_work}};
  std::size_t count = 0;
  for_each_overlap(store, rules, allowance, [&](const Overlap& overlap) {
    CHECK(overlap.outer == count++);
    CHECK(overlap.position == std::vector<std::uint32_t>{0});
    CHECK(overlap.is_trivial());
    CHECK(overlap.term != overlap.outer_reduct);
    return true;
  });
  CHECK(count == 2);
  CHECK(obstacle_for(join(beta_rule, eta_rule)).empty());
}

TEST_CASE("a repeated metavariable needs rules that have no overlap without the repetition") {
  CHECK(obstacle_for(join(beta_rule, "rule r: same(t, t) ~> a")).empty());
  CHECK_FALSE(obstacle_for(join(beta_rule, eta_rule, "rule r: same(t, t) ~> a")).empty());
  // Huet's example has no critical pair, but `same(c, c)` reaches both `a` and `b`.
  CHECK_FALSE(obstacle_for("rule p: same(t, t) ~> a\nrule q: same(t, g(t)) ~> b\nrule r: c ~> g(c)")
                  .empty());
}

TEST_CASE("redundant rules are set aside, but not by each other") {
  CHECK(obstacle_for("rule p: f(a) ~> b\nrule q: f(t) ~> g(t)\nrule r: g(a) ~> b").empty());
  CHECK_FALSE(obstacle_for("rule p: f(t) ~> a\nrule q: f(t) ~> a\nrule r: f(c) ~> b").empty());
}

TEST_CASE("many rules for one head are within the allowance") {
  std::string rules;
  for (int number = 0; number < 5000; ++number)
    rules += join("rule r", number, ": app(t, num(", number, ")) ~> t\n");
  CHECK(obstacle_for(rules).empty());
}

TEST_CASE("no accepted rules give two normal forms under random reductions") {
  std::size_t accepted = 0;
  std::size_t refuted = 0;
  for (unsigned seed = 0; seed < naive::seeds(400); ++seed) {
    RandomRewriting rewriting(seed);
    CAPTURE(rewriting.text());
    const bool is_accepted = obstacle_for(rewriting.text()).empty();
    // Some of the rest are tried too, to show that the search does find such terms.
    if (!is_accepted && seed % 4 != 0) continue;
    const bool is_refuted = finds_two_normal_forms(rewriting);
    CHECK_FALSE((is_accepted && is_refuted));
    accepted += is_accepted ? 1 : 0;
    refuted += is_refuted ? 1 : 0;
  }
  CHECK(accepted > naive::enough(50));
  CHECK(refuted > naive::enough(10));
}

} // namespace
} // namespace codb::testing
