#include "reason/steps/reducts.hpp"
#include "term/lambda.hpp"

#include <doctest/doctest.h>

namespace codb {

TEST_CASE("a step says its rule and position, and a search keeps them") {
  Store store;
  const Term f = variable(Level{0}, 1);
  const Term identity = lam(store, variable(Level{1}, 2));
  const Term expanded_f = lam(store, app(store, in_scope(f, 2), variable(Level{1}, 2)));
  const auto f_of = [&](Term one, Term other) { return app(store, app(store, f, one), other); };
  const Term start = f_of(expanded_f, app(store, identity, f));
  using Position = std::vector<std::uint32_t>;

  Budget meter;
  Successors successors(store, {.eta = true, .rules = std::nullopt}, meter);
  const std::vector<RewriteStep> steps = successors.of(start).steps;
  REQUIRE(steps.size() == 2);
  CHECK(steps[0].rule == Successors::eta);
  CHECK((steps[0].position == Position{0, 1}));
  CHECK((steps[0].result == f_of(f, app(store, identity, f))));
  CHECK(steps[1].rule == Successors::beta);
  CHECK((steps[1].position == Position{1}));
  CHECK((steps[1].result == f_of(expanded_f, f)));

  Reducts reducts(successors, start);
  while (const auto place = reducts.next(Reducts::Frontier::oldest))
    reducts.expand(*place, SIZE_MAX);
  CHECK(reducts.size() == 4);
  REQUIRE(reducts.normal_forms().size() == 1);
  const std::vector<RewriteStep> way = reducts.path_to(reducts.normal_forms().front());
  REQUIRE(way.size() == 2);
  CHECK((way[0].position == Position{0, 1}));
  CHECK((way[1].position == Position{1}));
  CHECK((way[1].result == f_of(f, f)));
}

} // namespace codb
