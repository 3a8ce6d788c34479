#include "reduce/compiled/engine.hpp"
#include "reduce/lazy/equality.hpp"
#include "reduce/normalise.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// Where a number changes its representation, or an operation starts to overflow.
std::int64_t number_near_an_edge(naive::Random& random) {
  static const std::vector<std::int64_t> edges{
      0, 0, 1, 8, 1000, INT32_MAX, std::int64_t{1} << 32, 3037000499, INT64_MAX / 2, INT64_MAX - 1};
  const std::int64_t edge = random.pick(edges);
  const std::int64_t near = edge - 1 + static_cast<std::int64_t>(random.below(3));
  return random.one_in(2) ? near : -1 - near;
}

/// What reducing a term has come to: a normal form, or else the message of an error.
struct Ending {
  std::optional<Term> normal;
  std::string error;
  std::uint64_t steps = 0;
};

Ending ending_of(auto reduce) {
  try {
    return reduce();
  } catch (const Failure& failure) {
    return {std::nullopt, failure.message().plain()};
  }
}

/// Runs `text` on the stepper, and then on the machine: lazy and eager, interpreted and native.
/// Returns whether it has a normal form.
bool check_against_stepper(const std::string& source, const std::string& text, unsigned seed) {
  CAPTURE(source);
  CAPTURE(text);
  const Description rules = description_in(source);
  ReadOptions options;
  options.syntax = &rules.syntax;
  Store store;
  const Term term = read_term(store, text, options).term;
  const Ending expected = ending_of([&] {
    Effort effort;
    const Reduction reduction{Strategy::applicative, false, 0, rules.rules};
    return Ending{reduce_in_steps(store, term, reduction, effort, {}), ""};
  });
  const auto collection = seed % 16 == 0 ? lazy::Collection::always : lazy::Collection::when_full;
  for (const auto evaluation : {compiled::Evaluation::lazy, compiled::Evaluation::eager}) {
    const auto on_machine = [&](NativeUse native) {
      return ending_of([&] {
        Budget steps;
        const Budget::Scope scope(steps, {.native = native});
        compiled::Engine engine(store, term, rules.rules, evaluation, steps, collection);
        return Ending{engine.advance(1U << 24U), "", steps.steps()};
      });
    };
    const Ending interpreted = on_machine(NativeUse::never);
    const Ending native = on_machine(NativeUse::always);
    CHECK((interpreted.normal == expected.normal));
    CHECK((native.normal == expected.normal));
    CHECK(interpreted.error == expected.error);
    CHECK(native.error == expected.error);
    CHECK(native.steps == interpreted.steps);
  }
  return expected.normal.has_value();
}

std::string random_expression(naive::Random& random, std::size_t depth) {
  static const naive::Names operators{" + ", " - ", " * ", " / ", " % "};
  if (depth == 0) {
    if (random.one_in(3)) return join('(', number_near_an_edge(random), ')');
    return random.one_in(2) ? "a" : "b";
  }
  const std::string left = random_expression(random, random.below(depth));
  const std::string& between = random.pick(operators);
  return join('(', left, between, random_expression(random, random.below(depth)), ')');
}

/// `f(a, b)` is computed many times, since the interpreter runs code that is new. It starts on
/// harmless numbers, so that an error too is met in native code.
std::string with_loop(const std::string& rules_for_f) {
  return "sort tm = none | n(int) | natural(nat) | two(int, int) | f(int, int) | go(int, int, "
         "int)\n"
         "rule end: go(0, a, b) ~> f(a, b)\n"
         "rule warm: go(k, a, b) ~> go(k - 1, a, b) if k > 10 and f(k, k % 3 + 4) != none\n"
         "rule test: go(k, a, b) ~> go(k - 1, a, b) if f(a, b) != none\n" +
         rules_for_f;
}

std::string loop_on_edges(naive::Random& random) {
  const std::int64_t first = number_near_an_edge(random);
  return join("go(40, ", first, ", ", random.one_in(6) ? first : number_near_an_edge(random), ')');
}

TEST_CASE("compiled arithmetic has the stepper's results and errors near the edges of the range") {
  static const naive::Names relations{" == ", " != ", " < ", " <= ", " > ", " >= "};
  unsigned results = 0;
  unsigned errors = 0;
  for (unsigned seed = 0; seed < naive::seeds(150); ++seed) {
    naive::Random random(seed);
    const auto expression = [&] { return random_expression(random, random.below(4)); };
    std::string rules;
    for (std::size_t left = random.below(5); left > 0; --left) {
      rules +=
          join("rule case", left, ": f(", number_near_an_edge(random), ", b) ~> n(", left, ")\n");
    }
    if (random.one_in(3)) rules += "rule same: f(a, a) ~> n(77)\n";
    rules += join("rule first: f(a, b) ~> ", random.one_in(4) ? "natural(a + 0 * " : "two(b, ");
    rules += expression() + ") if a * 0 + ";
    rules += expression();
    rules += random.pick(relations);
    rules += expression() + "\nrule second: f(a, b) ~> two(";
    rules += expression() + ", ";
    rules += expression() + ")";
    ++(check_against_stepper(with_loop(rules), loop_on_edges(random), seed) ? results : errors);
  }
  CHECK(results > naive::enough(50));
  CHECK(errors > naive::enough(15));
}

TEST_CASE("each compiled operation is right on the pairs of numbers that are hardest for it") {
  const std::array<std::int64_t, 6> numbers{INT64_MIN, -7, -1, 0, 4, std::int64_t{1} << 32};
  for (const char operation : std::string_view("+-*/%")) {
    for (const std::int64_t left : numbers) {
      for (const std::int64_t right : numbers) {
        const std::string text = join("go(20, ", left, ", ", right, ')');
        check_against_stepper(with_loop(join("rule f: f(a, b) ~> n(a ", operation, " b)")), text,
                              1);
      }
    }
  }
}

TEST_CASE("an expression may be nested more deeply than the stack of `calculate`") {
  for (std::size_t depth = lazy::NumberStep::deepest_stack - 3; depth < 20; ++depth) {
    std::string nested = "b";
    for (std::size_t level = 0; level < depth; ++level) nested = join("a - (", nested, ')');
    const std::string rule = join("rule f: f(a, b) ~> n(", nested, ") if a != 1 + ", nested);
    CHECK(check_against_stepper(with_loop(rule), "go(20, 5000000000, 3)", 1));
  }
}

TEST_CASE("chains are compared alike whether or not they are evaluated, and however long") {
  const std::string source =
      "sort tm = z | n(int) | s(tm) | p(tm, tm) | up(int, tm) | same(tm, tm) | go(int, tm, tm)\n"
      "rule base: up(0, t) ~> t\nrule up: up(k, t) ~> s(up(k - 1, t))\n"
      "rule yes: same(t, t) ~> z\nrule no: same(t, u) ~> s(z)\n"
      "rule end: go(0, t, u) ~> same(t, u)\n"
      "rule go: go(k, t, u) ~> go(k - 1, t, u) if same(t, u) != n(0)";
  const naive::Names ends{"z", "n(5)", "n(4294967301)", "n(8589934597)", "p(z, z)", "p(z, s(z))"};
  for (unsigned seed = 0; seed < naive::seeds(60); ++seed) {
    naive::Random random(seed);
    const std::size_t length = seed % 50 == 1 ? lazy::compare::most_links + 1 : random.below(4);
    const std::string& end = random.pick(ends);
    const std::string one = join("up(", length, ", ", end, ')');
    const std::size_t other_length = length + (random.one_in(4) ? 1 : 0);
    const std::string other =
        join("up(", other_length, ", ", random.one_in(2) ? end : random.pick(ends), ')');
    CHECK(check_against_stepper(source, join("go(20, ", one, ", ", other, ')'), seed));
  }
}

TEST_CASE("unary numbers that share their tails are read back whole") {
  const std::string source = "sort tm = z | s(tm) | p(tm, tm) | up(int, tm) | down(tm)\n"
                             "rule base: up(0, t) ~> down(t)\n"
                             "rule up: up(k, t) ~> p(t, up(k - 1, s(t)))\n"
                             "rule down: down(s(t)) ~> p(t, down(t))";
  for (const unsigned seed : {0U, 1U}) CHECK(check_against_stepper(source, "up(100, z)", seed));
}

TEST_CASE("a call from one tree to another may shuffle, repeat and drop any of its arguments") {
  for (unsigned seed = 0; seed < naive::seeds(60); ++seed) {
    naive::Random random(seed);
    const std::size_t arity = 1 + random.below(5);
    const auto listed = [&](auto argument) {
      std::string list;
      for (std::size_t at = 0; at < arity; ++at) list += join(", ", argument(at));
      return list + ")";
    };
    const std::string variables = listed([](std::size_t at) { return join('x', at); });
    const auto shuffled = [&] {
      return listed([&](std::size_t) {
        std::string variable = join('x', random.below(arity));
        if (!random.one_in(3)) return variable;
        return random.pick(naive::Names{"n(k % 3)", join("next(", variable, ')'),
                                        join("next(next(", variable, "))")});
      });
    };
    const std::string sorts = listed([](std::size_t) { return "tm"; });
    std::string source = join("sort tm = n(int) | next(tm) | f(int", sorts, " | g(int", sorts,
                              "\nrule next: next(n(i)) ~> n((i + 1) % 3)");
    source += join("\nrule hit: f(k", variables, " ~> g(k - 1", shuffled(), " if k > 0 and ");
    source += random.pick(
        naive::Names{"next(x0) == n(1)", "n(1) != x0", "next(x0) == n(k % 3)", "x0 != next(n(k))"});
    source += join("\nrule miss: f(k", variables, " ~> f(k - 1", shuffled(), " if k > 0");
    source += join("\nrule back: g(k", variables, " ~> f(k", shuffled());
    const std::string start = listed([](std::size_t at) { return join("n(", at, ')'); });
    CHECK(check_against_stepper(source, join("f(", 50 + random.below(5), start), seed));
  }
}

} // namespace
} // namespace codb::testing
