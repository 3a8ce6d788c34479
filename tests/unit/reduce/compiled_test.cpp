#include "reason/overlaps/unique_normal_forms.hpp"
#include "reduce/compiled/code_cache.hpp"
#include "reduce/compiled/engine.hpp"
#include "reduce/direct/described_lambda.hpp"
#include "reduce/direct/rewriter.hpp"
#include "reduce/normalise.hpp"
#include "term/graph.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reason/random_rewriting.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// Random rules that overlap, repeat metavariables, have conditions and calculate; and, if wanted,
/// that bind, instantiate and look under binders.
class RandomRules {
public:
  RandomRules(unsigned seed, bool has_binders) : random_(seed), has_binders_(has_binders) {}

  std::string description() {
    std::string text = "sort tm = a | b | k | s(tm) | p(tm, tm) | n(int) | l([tm]tm) | f(tm) | "
                       "g(tm, tm) | h(tm, tm, tm)";
    for (std::size_t left = 2 + random_.below(5); left > 0; --left) {
      terms_ = {"a"};
      numbers_ = {"1"};
      closures_.clear();
      const std::size_t arity = random_.one_in(8) ? 0 : 1 + random_.below(3);
      std::string side = std::string(1, "kfgh"[arity]);
      for (std::size_t at = 0; at < arity; ++at) side += (at == 0 ? "(" : ", ") + pattern(2);
      text += join("\nrule r", left, ": ", side, arity > 0 ? ")" : "", " ~> ", term(3));
      if (random_.one_in(3)) text += " if " + condition();
    }
    terms_ = {"a", "b", "u", "v"};
    numbers_ = {"0", "1", "5000000000"};
    closures_.clear();
    is_in_rule_ = false;
    return text;
  }

  std::string term(std::size_t depth) {
    if (depth == 0) return random_.pick(terms_);
    std::string first = term(depth - 1);
    const std::string second = random_.one_in(4) ? first : term(random_.below(depth));
    switch (random_.below(has_binders_ ? 11 : 9)) {
    case 0: return random_.one_in(2) ? "k" : "b";
    case 1: return join("n(", number(), ")");
    case 2: return join("s(", first, ")");
    case 3: return join("p(", first, ", ", second, ")");
    case 4: return first;
    case 5: return join("h(", first, ", ", second, ", ", term(0), ")");
    case 6: return join("g(", first, ", ", second, ")");
    case 9: return abstraction(depth);
    case 10:
      return closures_.empty() ? abstraction(depth)
                               : join(random_.pick(closures_), "[", first, "]");
    default: return join("f(", first, ")");
    }
  }

private:
  std::string abstraction(std::size_t depth) {
    const std::string name = join('x', depth);
    terms_.push_back(name);
    const std::string body = term(depth - 1);
    terms_.pop_back();
    return join("l(", name, ". ", body, ")");
  }

  std::string named(naive::Names& names, std::string_view stem) {
    return names.emplace_back(join(stem, random_.one_in(6) ? 1 : names.size()));
  }

  std::string pattern(std::size_t depth) {
    switch (random_.below(depth == 0 ? 5 : has_binders_ ? 13 : 9)) {
    case 0: return random_.one_in(2) ? "a" : "b";
    case 5: return join("s(", pattern(depth - 1), ")");
    case 6: {
      const std::string first = pattern(depth - 1);
      return join("p(", first, ", ", pattern(depth - 1), ")");
    }
    case 7: return join("n(", random_.one_in(3) ? "0" : named(numbers_, "i"), ")");
    case 8: return join("f(", pattern(0), ")");
    case 9:
    case 10: return join("l(x. ", named(closures_, "c"), "[x])");
    case 11: return join("l(x. s(", named(closures_, "c"), "[x]))");
    case 12: return join("l(x. ", named(terms_, "t"), ")");
    default: return named(terms_, "t");
    }
  }

  std::string number() {
    if (!is_in_rule_ || random_.one_in(2)) return random_.pick(numbers_);
    const std::string first = random_.pick(numbers_);
    return join(first, random_.one_in(2) ? " - " : " + ", random_.pick(numbers_));
  }

  std::string condition() {
    if (numbers_.size() > 1 && random_.one_in(2)) return join(numbers_.back(), " < ", number());
    const std::string first = join("f(", term(1), ")");
    const std::string relation = random_.one_in(2) ? " == " : " != ";
    return first + relation + (random_.one_in(2) ? "a" : join("s(", term(1), ")"));
  }

  naive::Random random_;
  bool has_binders_;
  bool is_in_rule_ = true;
  naive::Names terms_;
  naive::Names numbers_;
  naive::Names closures_;
};

constexpr std::uint64_t most_steps = 200;

std::optional<Term> by_stepper(Store& store, Term term, const Description& rules,
                               Strategy strategy) {
  try {
    Budget budget({.memory = std::size_t{256} << 10U}); // conditions may nest very deeply
    const Budget::Scope scope(budget);
    Effort effort;
    return reduce_in_steps(store, term, {strategy, false, most_steps, rules.rules}, effort, {});
  } catch (const Failure&) {
    return std::nullopt;
  }
}

/// Alone, since in `normalise` the stepper would hide its faults.
std::optional<Term> by_machine(Store& store, Term term, const Description& rules,
                               compiled::Evaluation evaluation, unsigned seed,
                               Work work = 100'000) {
  try {
    Budget steps{{.steps = most_steps * 10}};
    const auto collection = seed % 4 == 0 ? lazy::Collection::always : lazy::Collection::when_full;
    return compiled::Engine(store, term, rules.rules, evaluation, steps, collection).advance(work);
  } catch (const Failure&) {
    return std::nullopt;
  }
}

void for_random_terms(bool has_binders, auto check) {
  for (unsigned seed = 0; seed < naive::seeds(250); ++seed) {
    RandomRules random(seed, has_binders);
    const std::string source = random.description();
    CAPTURE(source);
    const Description rules = description_in(source);
    ReadOptions options;
    options.syntax = &rules.syntax;
    compiled::CodeCache cache;
    for (int left = 4; left > 0; --left) {
      const std::string text = "u: tm, v: tm |- " + random.term(4);
      CAPTURE(text);
      Store store;
      check(store, read_term(store, text, options).term, rules, cache, seed);
    }
  }
}

TEST_CASE("compiled applicative order gives what the stepper's does") {
  unsigned rewritten = 0;
  for_random_terms(false, [&](Store& store, Term term, const Description& rules,
                              compiled::CodeCache& cache, unsigned seed) {
    const auto expected = by_stepper(store, term, rules, Strategy::applicative);
    if (!expected) return;
    rewritten += expected != term ? 1U : 0U;
    CHECK((by_machine(store, term, rules, compiled::Evaluation::eager, seed) == expected));
    Effort effort;
    Reduction reduction{Strategy::applicative, false, most_steps, rules.rules};
    reduction.code_cache = &cache;
    CHECK((normalise(store, term, reduction, effort) == expected));
  });
  CHECK(rewritten > naive::enough(100));
}

TEST_CASE(
    "the lazy engine gives a normal form, and where there is only one, that of normal order") {
  unsigned compared = 0;
  for (const bool has_binders : {false, true}) {
    for_random_terms(has_binders, [&](Store& store, Term term, const Description& rules,
                                      compiled::CodeCache& cache, unsigned seed) {
      // Little work, since conditions may nest for ever, and some seeds collect at every move.
      const auto normal = by_machine(store, term, rules, compiled::Evaluation::lazy, seed, 2000);
      if (!normal) return;
      const bool is_unique = prove_unique_normal_forms(rules.rules).is_proved();
      const auto expected = by_stepper(store, is_unique ? term : *normal, rules, Strategy::normal);
      const bool has_conditions = std::ranges::any_of(
          rules.rules, [](const Rule& rule) { return !rule.conditions.empty(); });
      if (!expected || (has_conditions && !is_unique)) return;
      compared += is_unique && normal != term ? 1U : 0U;
      CHECK((normal == expected));
      if (!is_unique) return;
      Effort effort;
      Reduction automatic{Strategy::automatic, false, most_steps * 10, rules.rules};
      automatic.has_unique_normal_forms = true;
      automatic.code_cache = &cache;
      CHECK((normalise(store, term, automatic, effort) == expected));
      CHECK((by_machine(store, term, rules, compiled::Evaluation::eager, seed, 2000)
                 .value_or(*normal) == expected));
    });
  }
  CHECK(compared > naive::enough(50));
}

/// Replaces each `T`: by shapes for a while, and then by leaves.
std::string filled(naive::Random& random, std::string text, const naive::Names& shapes,
                   const naive::Names& leaves) {
  for (std::size_t left = 2 + random.below(10); text.find('T') != std::string::npos;
       left -= left > 0 ? 1 : 0) {
    const std::size_t place = random.one_in(2) ? text.find('T') : text.rfind('T');
    text.replace(place, 1, random.pick(left > 0 ? shapes : leaves));
  }
  return text;
}

/// Returns how many of the two orders have rewritten the term.
unsigned compare_direct_rewriter(const Description& rules, const std::string& text) {
  CAPTURE(text);
  ReadOptions options;
  options.syntax = &rules.syntax;
  Store store;
  const Term term = read_term(store, text, options).term;
  unsigned rewritten = 0;
  for (const Strategy strategy : {Strategy::normal, Strategy::applicative}) {
    const Reduction reduction{strategy, false, 0, rules.rules};
    const auto normal =
        DirectRewriter().normalise(store, to_de_bruijn(store, term), term.scope(), reduction);
    if (!normal) continue;
    Effort effort;
    const Term expected =
        reduce_in_steps(store, term, {strategy, false, 100'000, rules.rules}, effort, {});
    CHECK(HintEraser(store).are_alpha_equivalent(*normal, expected));
    rewritten += normal != term ? 1U : 0U;
  }
  return rewritten;
}

TEST_CASE("the direct rewriter gives what the stepper does, by random rules") {
  unsigned rewritten = 0;
  for (unsigned seed = 0; seed < naive::seeds(250); ++seed) {
    RandomRules random(seed, true);
    RandomRewriting nested(seed);
    const std::string first = random.description();
    const std::string second =
        "sort tm = a | b | f(tm) | g(tm) | app(tm, tm) | lam([tm]tm)\n" + nested.text();
    INFO(first, "\n", second);
    const Description calculating = description_in(first);
    const Description binding = description_in(second);
    for (int left = 4; left > 0; --left) {
      rewritten += compare_direct_rewriter(calculating, "u: tm, v: tm |- " + random.term(4));
      rewritten +=
          compare_direct_rewriter(binding, "p: tm |- " + naive::text(nested.term(3, {"p"})));
    }
  }
  CHECK(rewritten > naive::enough(1000));
}

TEST_CASE("under lazy, the direct rewriter gives what compiled rules do") {
  unsigned rewritten = 0;
  const auto compare = [&](Store& store, Term term, const Description& rules,
                           compiled::CodeCache& /*cache*/, unsigned /*seed*/) {
    Reduction reduction{Strategy::lazy, false, 0, rules.rules};
    reduction.has_unique_normal_forms = prove_unique_normal_forms(rules.rules).is_proved();
    const auto normal =
        DirectRewriter().normalise(store, to_de_bruijn(store, term), term.scope(), reduction);
    if (!normal) return;
    const auto expected = by_machine(store, term, rules, compiled::Evaluation::lazy, 1);
    REQUIRE(expected.has_value());
    CHECK(HintEraser(store).are_alpha_equivalent(*normal, expected.value_or(term)));
    rewritten += normal != term ? 1U : 0U;
  };
  for (const bool has_binders : {false, true}) for_random_terms(has_binders, compare);
  CHECK(rewritten > naive::enough(80));

  const Description repeating = description_in(R"(
sort tm = a | b | k(tm, tm) | app(tm, tm) | same(tm, tm, tm) | lam([tm]tm)
rule k:    k(s, t) ~> s
rule same: same(s, s, t) ~> t
rule beta: app(lam(x. t[x]), s) ~> t[s])");
  REQUIRE(prove_unique_normal_forms(repeating.rules).is_proved());
  ReadOptions options;
  options.syntax = &repeating.syntax;
  naive::Random random(1);
  compiled::CodeCache cache;
  rewritten = 0;
  for (unsigned turn = 0; turn < naive::seeds(500); ++turn) {
    const std::string text =
        filled(random, "lam(x. same(T, T, T))",
               {"k(T, T)", "app(lam(x. T), T)", "same(T, T, T)", "lam(x. T)"}, {"x", "x", "a"});
    CAPTURE(text);
    Store store;
    compare(store, read_term(store, text, options).term, repeating, cache, turn);
  }
  CHECK(rewritten > naive::enough(200));
}

TEST_CASE("the direct evaluator gives what the stepper does, for a described lambda calculus") {
  const std::string beta = "sort tm = c | at(tm, tm) | fn([tm]tm)\n"
                           "rule beta: at(fn(x. t[x]), s) ~> t[s]\n";
  naive::Random random(1);
  const naive::Names shapes{"at(T, T)",        "at(fn(x. T), T)", "at(fn(y. T), T)",
                            "fn(x. at(T, x))", "fn(y. T)",        "at(T, y)"};
  const naive::Names leaves{"x", "y", "x", "y", "u"};
  for (const std::string& source : {beta, beta + "rule eta: fn(x. at(f, x)) ~> f"}) {
    const Description rules = description_in(source);
    ReadOptions options;
    options.syntax = &rules.syntax;
    unsigned rewritten = 0;
    for (unsigned turn = 0; turn < naive::seeds(500); ++turn) {
      const std::string text = "u: tm, x: tm, y: tm |- " + filled(random, "T", shapes, leaves);
      CAPTURE(text);
      Store store;
      const Term term = read_term(store, text, options).term;
      direct::DescribedLambda lambda(as_lambda_rules(store, rules.rules).value());
      const auto normal = lambda.normalise(store, to_de_bruijn(store, term), term.scope(), {});
      const auto expected = by_stepper(store, term, rules, Strategy::normal);
      if (!expected) continue;
      CHECK((normal == expected));
      rewritten += normal != term ? 1U : 0U;
      for (const char* other : {"at(fn(x. x), c)", "m: [tm]tm |- fn(x. m[x])"}) {
        const Term foreign = read_term(store, other, options).term;
        CHECK(!lambda.normalise(store, to_de_bruijn(store, foreign), foreign.scope(), {}));
      }
    }
    CHECK(rewritten > naive::enough(300));
  }
}

TEST_CASE("the direct rewriter gives a condition's new name its datum") {
  const Description rules = description_in("sort tm = n(int) | f(tm)\n"
                                           "rule r: f(n(m)) ~> n(k) if k == m + 1 and k < 3");
  CHECK(compare_direct_rewriter(rules, "f(f(f(n(0))))") == 2);
}

TEST_CASE("the direct rewriter reorders, drops and compares bound variables as the stepper does") {
  const Description rules = description_in(R"(
sort tm = a | k(tm, tm) | app(tm, tm) | same(tm, tm) | lam([tm]tm) | two([tm, tm]tm) | both([tm, tm]tm, [tm]tm)
rule k:    k(s, t) ~> s
rule same: same(s, s) ~> a
rule beta: app(lam(x. t[x]), s) ~> t[s]
rule swap: app(two(x y. t[y, x]), s) ~> lam(z. t[z, s])
rule eta:  lam(x. app(s, x)) ~> s
rule idle: two(x y. t[y]) ~> lam(z. k(t[z], z))
rule flip: two(x y. same(t[x, y], t[y, x])) ~> t[a, a]
rule half: both(x y. t[x], z. t[z]) ~> lam(z. lam(w. t[w])))");
  naive::Random random(1);
  const naive::Names shapes{"k(T, T)",     "app(T, T)",          "app(T, T)",
                            "same(T, T)",  "lam(x. T)",          "lam(y. T)",
                            "two(x y. T)", "both(y x. T, y. T)", "m[T]"};
  const naive::Names leaves{"x", "y", "x", "y", "a"};
  unsigned rewritten = 0;
  for (unsigned turn = 0; turn < naive::seeds(2000); ++turn) {
    const std::string text = filled(random, "lam(x. lam(y. T))", shapes, leaves);
    rewritten += compare_direct_rewriter(rules, text);
  }
  CHECK(rewritten > naive::enough(2000));
}

} // namespace
} // namespace codb::testing
