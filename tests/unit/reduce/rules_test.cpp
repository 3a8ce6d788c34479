#include "reduce/normalise.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>
#include <variant>

namespace codb::testing {
namespace {

using naive::Tree;
using naive::var;

Tree op(std::string name, std::vector<Tree> arguments = {}) {
  return {std::move(name), false, std::move(arguments), {}};
}
Tree meta(std::string name, std::vector<Tree> spine) {
  return {std::move(name), true, std::move(spine), {}};
}

Tree binding(naive::Names binders, Tree body) {
  body.binders = std::move(binders);
  return body;
}

/// Rules of every sort that makes a redex far above a step: occurrence tests and repeated
/// metavariables, besides a deep pattern and one that reorders its variables.
std::vector<naive::Rule> tricky_rules() {
  const Tree x = var("x");
  const Tree y = var("y");
  const Tree s = var("s");
  const Tree t = var("t");
  return {{op("app", {op("lam", {binding({"x"}, meta("t", {x}))}), s}), meta("t", {s})},
          {op("lam", {binding({"x"}, op("app", {t, x}))}), t},
          {op("same", {t, t}), op("nil")},
          {op("same", {op("lam", {binding({"x"}, meta("t", {x}))}),
                       op("two", {binding({"x", "y"}, meta("t", {y}))})}),
           op("nil")},
          {op("wrap", {op("wrap", {op("wrap", {t})})}), t},
          {op("wrap", {op("nil")}), op("nil")},
          {op("two", {binding({"x", "y"}, op("wrap", {meta("t", {y, x})}))}),
           op("two", {binding({"x", "y"}, meta("t", {x, y}))})},
          {op("two", {binding({"x", "y"}, meta("t", {x}))}),
           op("lam", {binding({"x"}, meta("t", {x}))})},
          {op("first", {s, t}), s}};
}

Tree random_term(naive::Random& random, std::size_t size, naive::Names scope) {
  if (size <= 1)
    return random.one_in(3) ? op("nil") : var(random.one_in(2) ? scope.back() : random.pick(scope));
  const auto part = [&](std::size_t share, const naive::Names& binders = {}) {
    scope.insert(scope.end(), binders.begin(), binders.end());
    return binding(binders, random_term(random, share, scope));
  };
  const std::size_t left = 1 + random.below(size - 1);
  switch (random.below(8)) {
  case 0: return op("lam", {part(size - 1, {"a"})});
  case 1: return op("two", {part(size - 1, {"a", "b"})});
  case 2: return op("wrap", {part(size - 1)});
  case 3: return op("lam", {binding({"b"}, op("app", {part(size - 1), var("b")}))});
  case 4: return op("first", {part(left), part(size - left)});
  case 5: {
    // The sides become equal only by steps deep inside one of them.
    const Tree side = part(size / 2);
    return op("same",
              {side, naive::substitute(
                         side, {{scope.back(), op("first", {var(scope.back()), op("nil")})}})});
  }
  case 6: return op("same", {part(left), part(size - left)});
  default: return op("app", {part(left), part(size - left)});
  }
}

/// How a reduction ended: with a term, or else for a reason.
struct RewritingEnd {
  std::variant<Term, Reason> result;
  std::uint64_t steps;
};

RewritingEnd run_stepper(Store& store, Term term, const Reduction& reduction,
                         const StepObserver& observe = {}) {
  Effort effort;
  try {
    const Term last = reduce_in_steps(store, term, reduction, effort, observe);
    return {last, effort.steps};
  } catch (const Failure& failure) {
    return {failure.reason(), effort.steps};
  }
}

bool ends_by(const RewritingEnd& ending, Reason reason) {
  const Reason* actual = std::get_if<Reason>(&ending.result);
  return actual != nullptr && *actual == reason;
}

/// Unwatched, the stepper rises less far after a step. It must still take the same steps, though it
/// may notice a loop at another time.
void check_unwatched(Store& store, Term term, Reduction reduction, const RewritingEnd& watched) {
  const RewritingEnd unwatched = run_stepper(store, term, reduction);
  if (!std::holds_alternative<Term>(watched.result)) {
    for (const RewritingEnd& ending : {watched, unwatched}) {
      const bool is_at_limit =
          ends_by(ending, Reason::step_limit) && ending.steps == reduction.max_steps;
      CHECK((is_at_limit || ends_by(ending, Reason::loops)));
    }
    return;
  }
  CHECK((unwatched.result == watched.result));
  CHECK(unwatched.steps == watched.steps);
  if (watched.steps < 2) return;
  reduction.max_steps = watched.steps - 1;
  CHECK(ends_by(run_stepper(store, term, reduction), Reason::step_limit));
}

TEST_CASE("each rewrite step is the naive reference's") {
  const std::vector<naive::Rule> rules = tricky_rules();
  std::string source = "sort tm = app(tm, tm) | lam([tm]tm) | two([tm, tm]tm) | same(tm, tm) | "
                       "first(tm, tm) | wrap(tm) | nil";
  for (const naive::Rule& rule : rules) {
    source += "\nrule r" + std::to_string(source.size()) + ": " + naive::text(rule.left) + " ~> " +
              naive::text(rule.right);
  }
  const Description description = description_in(source);
  ReadOptions options;
  options.syntax = &description.syntax;

  std::size_t steps_compared = 0;
  for (unsigned seed = 0; seed < naive::seeds(500); ++seed) {
    naive::Random random(seed);
    Store store;
    const auto read = [&](const Tree& tree) {
      return read_term(store, "b: tm, p: tm |- " + naive::text(tree), options).term;
    };
    const Strategy strategy = seed % 5 == 0 ? Strategy::applicative : Strategy::normal;
    Tree expected = random_term(random, 5 + random.below(30), {"b", "p"});
    CAPTURE(naive::text(expected));
    const auto next = [&] {
      return naive::step(std::string(name_of(strategy)), expected,
                         [&](const Tree& tree) { return naive::rewrite(rules, tree); });
    };
    const Term first = read(expected);
    const Reduction reduction{strategy, false, 40, description.rules};
    const RewritingEnd watched =
        run_stepper(store, first, reduction, [&](const Stepper& stepper, auto) {
          REQUIRE(stepper.whole_term() == read(expected));
          expected = next().value();
        });
    if (const Term* last = std::get_if<Term>(&watched.result)) {
      CHECK(*last == read(expected));
      CHECK_FALSE(next());
    }
    check_unwatched(store, first, reduction, watched);
    steps_compared += watched.steps;
  }
  CHECK(steps_compared > naive::enough(1500));
}

} // namespace
} // namespace codb::testing
