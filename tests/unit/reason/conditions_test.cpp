#include "base/text.hpp"
#include "reason/overlaps/unique_normal_forms.hpp"
#include "tests/support/terms.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// For two rules with different results, each given as a left side and what follows its right.
bool accepts_both(const std::string& left, const std::string& condition,
                  const std::string& other_left, const std::string& other_condition,
                  const std::string& more_rules = {}) {
  const Description description = description_in(
      join("sort tm = a | b | c | f(tm) | g(tm) | h(tm, tm) | app(tm, tm) | lam([tm]tm) | ",
           "num(int) | twin(int, int) | name(string)\nrule p: ", left, " ~> a ", condition,
           "\nrule q: ", other_left, " ~> b ", other_condition, '\n', more_rules));
  return prove_unique_normal_forms(description.rules).is_proved();
}

bool are_exclusive(const std::string& left, const std::string& one, const std::string& other,
                   const std::string& more_rules = {}) {
  return accepts_both(left, "if " + one, left, "if " + other, more_rules);
}

TEST_CASE("conditions on data exclude each other only where no value passes both") {
  CHECK(are_exclusive("num(n)", "n > 0", "n <= 0"));
  CHECK(are_exclusive("num(n)", "n > 0", "1 > n"));
  CHECK(are_exclusive("num(n)", "n % 2 == 0", "n % 2 == 1"));
  CHECK(are_exclusive("twin(m, n)", "m < n", "n <= m"));
  CHECK(are_exclusive("name(s)", R"(s == "x")", R"(s == "y")"));
  CHECK(accepts_both("num(0)", "", "num(n)", "if n + 1 > 1"));
  CHECK(accepts_both("twin(n, n)", "", "twin(m, n)", "if m != n"));

  CHECK_FALSE(are_exclusive("num(n)", "n >= 0", "n <= 0"));
  CHECK_FALSE(are_exclusive("num(n)", "n > 0", "n < 2"));
  CHECK_FALSE(are_exclusive("num(n)", "n != 0", "n != 1"));
  CHECK_FALSE(are_exclusive("twin(m, n)", "m < n", "n > m"));
  CHECK_FALSE(are_exclusive("twin(m, n)", "m > 0", "n <= 0"));
  CHECK_FALSE(are_exclusive("name(s)", R"(s != "x")", R"(s != "y")"));
  CHECK_FALSE(accepts_both("num(1)", "", "num(n)", "if n > 0"));
}

TEST_CASE("conditions on terms exclude each other only by their normal forms") {
  CHECK(are_exclusive("f(t)", "g(t) == a", "g(t) == b"));
  CHECK(are_exclusive("h(t, u)", "t == u", "u != t"));
  CHECK(accepts_both("f(c)", "", "f(t)", "if t != c"));
  CHECK(accepts_both("f(g(u))", "", "f(t)", "if t == c"));

  CHECK_FALSE(are_exclusive("f(t)", "t == a", "t == c", "rule r: c ~> a"));
  CHECK_FALSE(are_exclusive("h(t, u)", "t == a", "u == b"));
  CHECK_FALSE(are_exclusive("f(t)", "t != a", "t != b"));
}

TEST_CASE("patterns in conditions exclude each other only if no normal form fits both") {
  CHECK(are_exclusive("f(t)", "t == g(x)", "h(x, _) == t"));
  CHECK(are_exclusive("f(t)", "t == h(x, c)", "t != h(_, _)"));
  CHECK(are_exclusive("f(t)", "t == lam(x. u[x])", "t != lam(x. _)"));
  CHECK(are_exclusive("f(t)", "t == num(m) and m > 0", "t == num(n) and n <= 0"));
  CHECK(are_exclusive("f(t)", "t == g(x) and x == a", "t == g(y) and y == h(_, _)"));
  CHECK(are_exclusive("num(n)", "k == n + 1 and k > 0", "n + 1 <= 0"));
  CHECK(accepts_both("f(num(0))", "", "f(t)", "if t == num(n) and n > 0"));
  CHECK(accepts_both("f(g(u))", "", "f(t)", "if t != g(_)"));

  CHECK_FALSE(are_exclusive("f(t)", "t == h(x, _)", "t == h(_, y)"));
  CHECK_FALSE(are_exclusive("f(t)", "t == h(_, _)", "t != h(x, c)"));
  CHECK_FALSE(are_exclusive("f(t)", "t == h(_, _)", "t != h(x, x)"));
  CHECK_FALSE(are_exclusive("h(t, u)", "t == app(_, _)", "t != app(_, u)"));
  CHECK_FALSE(are_exclusive("f(t)", "t != g(_)", "t != h(_, _)"));
  CHECK_FALSE(are_exclusive("f(t)", "t == lam(x. u[x])", "t != lam(x. u)"));
  CHECK_FALSE(are_exclusive("f(t)", "t == twin(m, _) and m > 0", "t == twin(_, n) and n <= 0"));
  CHECK_FALSE(are_exclusive("h(t, u)", "t == num(m) and m > 0", "u == num(n) and n <= 0"));
  CHECK_FALSE(accepts_both("f(g(u))", "", "f(t)", "if t != g(_)", "rule r: g(t) ~> t if t == c"));
}

TEST_CASE("where a rule substitutes, a pattern must go on matching") {
  const std::string beta = "rule beta: app(u, s) ~> t[s] if u == lam(x. t[x])";
  CHECK(are_exclusive("f(t)", "t == g(_)", "t == h(_, _)", beta));
  CHECK(are_exclusive("h(t, num(n))", "t == num(m) and m > n", "t == twin(n, _)", beta));
  CHECK_FALSE(are_exclusive("f(t)", "t == g(_)", "t != g(_)", beta));
  CHECK_FALSE(are_exclusive("f(t)", "t == g(_)", "t == h(x, x)", beta));
  // `app(lam(x. g(f(x))), c)` reaches both `a` and `g(b)`.
  CHECK_FALSE(accepts_both("g(t)", "if t == f(_)", "f(c)", "", beta));
}

TEST_CASE("substitution can undo a difference between terms") {
  const std::string beta = "rule beta: app(lam(x. t[x]), s) ~> t[s]";
  CHECK(are_exclusive("f(t)", "t == a", "t == b", beta));
  CHECK(are_exclusive("num(n)", "n == 0", "n != 0", beta));
  CHECK(are_exclusive("f(t)", "t == c", "t != c", "rule r: g(lam(x. t[x])) ~> lam(y. t[y])"));
  // `app(lam(x. f(x)), c)` reaches both results.
  CHECK_FALSE(are_exclusive("f(t)", "t == c", "t != c", beta));
  CHECK_FALSE(accepts_both("f(t)", "if t != c", "g(t)", "", beta));
}

} // namespace
} // namespace codb::testing
