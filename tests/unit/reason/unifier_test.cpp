#include "reason/unify/unifier.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

#include <algorithm>

namespace codb::testing {
namespace {

/// Terms whose free variables are read as unknowns.
class UnificationProblem {
public:
  UnificationProblem(const std::string& description, std::string context)
      : description_(description_in(description)), context_(std::move(context)) {}

  Term read(const std::string& text) {
    ReadOptions options;
    options.syntax = &description_.syntax;
    const Scoped scoped = read_term(store, context_ + text, options);
    while (images_.size() < scoped.scope.size()) {
      const Kind& kind = scoped.scope[images_.size()].kind;
      images_.push_back(unknowns.add_image(static_cast<Width>(kind.parameters.size()), 0));
    }
    return unknowns.instance(scoped.term, images_, 0);
  }
  Unification unify(const std::string& left, const std::string& right) {
    return unifier.unify(read(left), read(right));
  }
  bool are_equal(const std::string& left, const std::string& right) {
    return unknowns.resolved(read(left)) == unknowns.resolved(read(right));
  }

  Store store;
  Unknowns unknowns{store};
  Unifier unifier{unknowns};

private:
  Description description_;
  std::string context_;
  std::vector<Term> images_;
};

UnificationProblem small_problem() {
  return {"sort tm = a | b | f(tm) | g(tm, tm) | two([tm, tm]tm) | with([[tm]tm]tm)",
          "s: tm, t: tm, m: [tm]tm, n: [tm, tm]tm, h: [[tm]tm]tm |- "};
}

TEST_CASE("unification fails for the right cause") {
  CHECK(small_problem().unify("g(s, s)", "g(a, b)") == Unification::clash);
  CHECK(small_problem().unify("two(x y. x)", "two(x y. y)") == Unification::clash);
  CHECK(small_problem().unify("g(s, t)", "g(t, f(s))") == Unification::cycle);
  CHECK(small_problem().unify("two(x y. m[x])", "two(x y. f(y))") == Unification::escape);
}

TEST_CASE("unification prunes and reorders") {
  UnificationProblem pruned = small_problem();
  CHECK(pruned.unify("two(x y. m[x])", "two(x y. f(n[y, x]))") == Unification::solved);
  CHECK(pruned.are_equal("n[a, a]", "n[b, a]"));
  CHECK_FALSE(pruned.are_equal("n[a, a]", "n[a, b]"));

  UnificationProblem swapped = small_problem();
  CHECK(swapped.unify("two(x y. n[y, x])", "two(x y. g(x, y))") == Unification::solved);
  CHECK(swapped.are_equal("n[a, b]", "g(b, a)"));
}

TEST_CASE("an equation that is no pattern waits, and undoing brings it back") {
  UnificationProblem problem = small_problem();
  CHECK(problem.unify("m[a]", "f(s)") == Unification::postponed);
  const Unifier::Mark mark = problem.unifier.mark();
  CHECK(problem.unify("two(x y. m[x])", "two(x y. x)") == Unification::clash);
  problem.unifier.undo(mark);
  CHECK(problem.unify("two(x y. m[x])", "two(x y. f(x))") == Unification::solved);
  CHECK(problem.are_equal("s", "a"));
  // This has the solution `k. k[a]`, though the unknown is on both sides.
  CHECK(small_problem().unify("with(k. h[x. k[x]])", "with(k. k[h[x. x]])") ==
        Unification::postponed);
}

TEST_CASE("unification does not recurse on a term's depth") {
  UnificationProblem problem = small_problem();
  const Label f = problem.store.label(problem.read("f(a)").node);
  Term left = problem.read("s");
  Term right = problem.read("t");
  for (int depth = 0; depth < 200'000; ++depth) {
    left = bind(problem.store, f, 0, left);
    right = bind(problem.store, f, 0, bind(problem.store, f, 0, right));
  }
  CHECK(problem.unifier.unify(left, right) == Unification::solved);
  CHECK(problem.unknowns.resolved(left) == right);
}

/// Replaces subterms by new unknowns, each given the variables that it needs and some others, in
/// any order.
class HolePuncher {
public:
  HolePuncher(naive::Random& random, Unknowns& unknowns)
      : random_(random), unknowns_(unknowns), store_(unknowns.store()) {}

  Term punch(Term term) {
    if (store_.shape(term.node) == Shape::datum) return term;
    if (random_.one_in(4)) return hole_for(term);
    Buffer<Argument> arguments;
    if (add_arguments(store_, term, arguments) == 0) return term;
    std::vector<Term> members;
    for (const Argument& argument : arguments)
      members.push_back(bind(store_, Label::none, argument.binds(), punch(argument.body)));
    return has_variable_head(store_, term.node)
               ? apply_variable(store_, left_of(store_, term), members)
               : construct(store_, store_.label(term.node), members, term.scope());
  }

private:
  Term hole_for(Term term) {
    std::vector<Term> spine;
    for (Width level = unknowns_.constants(); level < term.scope(); ++level) {
      if (!term.thinning.keeps(Level{level}) && random_.one_in(2)) continue;
      spine.push_back(variable(Level{level}, term.scope()));
      std::swap(spine.back(), spine[random_.below(spine.size())]);
    }
    return unknowns_.apply(unknowns_.add(), spine, term.scope());
  }

  naive::Random& random_;
  Unknowns& unknowns_;
  Store& store_;
};

TEST_CASE("a unifier makes the sides equal, and a known solution is an instance of it") {
  std::size_t strangers_unified = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    naive::Random random(seed);
    naive::RandomLanguage language(random);
    const Description description = description_in(language.description());
    ReadOptions options;
    options.syntax = &description.syntax;
    const naive::Context context = language.context(random.below(3));
    Store store;
    const auto any_term = [&] {
      const naive::Tree tree = language.argument({{}, "s1"}, context, 3 + random.below(40));
      return read_term(store, naive::text(context) + naive::text(tree), options).term;
    };
    Unknowns unknowns(store, static_cast<Width>(context.size()));
    Unifier unifier(unknowns);
    HolePuncher puncher(random, unknowns);
    const Term known = any_term();
    const Term left = puncher.punch(known);
    const Term right = puncher.punch(known);

    const Unifier::Mark mark = unifier.mark();
    const Term stranger = puncher.punch(any_term());
    if (unifier.unify(left, stranger) == Unification::solved) {
      CHECK(unknowns.resolved(left) == unknowns.resolved(stranger));
      ++strangers_unified;
    }
    unifier.undo(mark);

    REQUIRE(unifier.unify(left, right) == Unification::solved);
    CHECK(unknowns.resolved(left) == unknowns.resolved(right));
    REQUIRE(unifier.unify(left, known) == Unification::solved);
    CHECK(unknowns.resolved(right) == known);
  }
  CHECK(strangers_unified > 50);
}

} // namespace
} // namespace codb::testing
