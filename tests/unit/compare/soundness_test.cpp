#include "compare/compare.hpp"
#include "compare/node_prover.hpp"
#include "compare/value_prover.hpp"
#include "reduce/boehm_tree.hpp"
#include "reduce/head/endless_prover.hpp"
#include "reduce/lazy/spines.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

using naive::Tree;

/// Two terms in one scope. Each prover is asked alone, since in a contest the first hides the rest.
class Pair {
public:
  Pair(const std::string& left, const std::string& right) {
    const Scoped one = read_term(store_, left);
    const Scoped other = read_term(store_, right);
    const Scope scope = joint_scope(one.scope, other.scope);
    left_ = move_to_scope(store_, one.term, one.scope, scope);
    right_ = move_to_scope(store_, other.term, other.scope, scope);
  }

  std::array<Finding, 3> findings(Equality equality) {
    return {by_nodes(equality), by_values(equality), by_contest(equality)};
  }

  /// The path to a difference, as the prover by values finds it.
  std::string path_by_values() {
    Budget steps;
    ValueProver prover(store_, bare(left_), bare(right_), Equality::beta, steps, true);
    while (prover.advance(100) == Finding::nothing_yet) {}
    return path_text(Syntax::lambda(), prover.difference().path);
  }
  /// The path to the first difference in the terms as they stand, with spines as that prover sees
  /// them.
  std::string path_as_written() {
    return path_text(Syntax::lambda(), first_difference(store_, bare(left_), bare(right_)).path);
  }
  [[nodiscard]] bool has_spines() const { return store_.has_spine(left_.node); }

private:
  Term bare(Term term) { return lazy::hide_spines(store_, term); }

  Finding by_nodes(Equality equality) {
    Budget steps;
    return NodeProver(store_, bare(left_), bare(right_), equality, steps).advance(5000);
  }

  /// In tiny turns, so that evaluations are often set aside.
  Finding by_values(Equality equality) {
    Budget steps;
    ValueProver prover(store_, bare(left_), bare(right_), equality, steps, false);
    Finding finding = Finding::nothing_yet;
    while (finding == Finding::nothing_yet && prover.work_done() < 50'000) {
      finding = prover.advance(100);
    }
    return finding;
  }

  Finding by_contest(Equality equality) {
    ComparisonRequest question{equality};
    question.reduction.max_steps = 300;
    std::vector<Effort> efforts;
    try {
      return compare(store_, left_, right_, question, efforts).are_equal ? Finding::equal
                                                                         : Finding::different;
    } catch (const Failure&) {
      return Finding::stuck;
    }
  }

  Store store_;
  Term left_;
  Term right_;
};

Tree random_term(naive::Random& random) {
  Tree term = naive::random_lambda_term(random, 4 + random.below(16), {"p", "q"});
  if (!random.one_in(3)) return term;
  // Self-application, so that many have no normal form.
  const Tree half =
      naive::lam("w", naive::app(std::move(term), naive::app(naive::var("w"), naive::var("w"))));
  return naive::app(half, half);
}

Tree random_reduct(naive::Random& random, Tree term) {
  for (std::size_t left = 1 + random.below(5); left > 0 && naive::size(term) < 200; --left) {
    const auto sometimes = [&](const Tree& tree) {
      return random.one_in(2) ? naive::beta(tree) : std::nullopt;
    };
    if (auto next = naive::step("normal", term, sometimes)) term = std::move(*next);
  }
  return term;
}

std::optional<Tree> reference_normal_form(Tree term, bool with_eta) {
  for (int steps = 0; steps < 60 && naive::size(term) < 300; ++steps) {
    auto next = naive::step("normal", term, naive::beta);
    if (!next && with_eta) next = naive::step("normal", term, naive::eta);
    if (!next) return term;
    term = std::move(*next);
  }
  return std::nullopt;
}

/// A normal form with the variable `gap` for all that is `depth` arguments deep.
Tree cut_at(Tree normal, unsigned depth) {
  if (depth == 0) return {"gap", true, {}, normal.binders};
  for (std::size_t at = 0; at < normal.arguments.size(); ++at) {
    const bool is_argument = normal.is_variable || at == 1; // not a body or a function
    normal.arguments[at] = cut_at(normal.arguments[at], is_argument ? depth - 1 : depth);
  }
  return normal;
}

/// In a scope of all that `random_term` may use, and with `Label::cut` for `gap`.
Term read_with_gaps(Store& store, const Tree& tree) {
  const Term term =
      read_term(store, "h: [[tm]tm]tm, m: [tm]tm, p, q, gap |- " + naive::lambda_text(tree)).term;
  return Substituter(store).instantiate(
      bind(store, Label::none, 1, term),
      std::array{closed(store.add_unit(Label::cut), term.scope() - 1)});
}

TEST_CASE("a term and a reduct of it are never different") {
  unsigned equal_without_normal_form = 0;
  for (unsigned seed = 0; seed < naive::seeds(300); ++seed) {
    naive::Random random(seed);
    const Tree term = random_term(random);
    const std::string text = naive::lambda_text(term);
    const std::string reduct = naive::lambda_text(random_reduct(random, term));
    INFO(text, "  and  ", reduct);
    const auto equality = static_cast<Equality>(1 + seed % 3);
    const std::array findings = Pair(text, reduct).findings(equality);
    CHECK(std::ranges::count(findings, Finding::different) == 0);
    if (findings[0] == Finding::equal && !reference_normal_form(term, false)) {
      ++equal_without_normal_form;
    }
  }
  CHECK(equal_without_normal_form > naive::enough(30));
}

TEST_CASE("where the reference finds both normal forms, every prover gives its verdict") {
  std::array<unsigned, 2> verdicts{};
  unsigned paths_with_spines = 0;
  for (unsigned seed = 0; seed < naive::seeds(1500); ++seed) {
    naive::Random random(seed);
    const Tree left = random_term(random);
    // A near miss, so that the difference is not at the root.
    const Tree right = naive::substitute(random_reduct(random, left), {{"q", naive::var("p")}});
    const Equality equality = seed % 2 == 0 ? Equality::beta : Equality::eta;
    const auto one = reference_normal_form(left, equality == Equality::eta);
    const auto other = reference_normal_form(right, equality == Equality::eta);
    if (!one || !other) continue;
    INFO(naive::lambda_text(left), "  and  ", naive::lambda_text(right));
    const bool are_equal = naive::alpha_equal(*one, *other);
    ++verdicts.at(are_equal ? 1 : 0);
    Pair pair(naive::lambda_text(left), naive::lambda_text(right));
    for (const Finding finding : pair.findings(equality)) {
      CHECK(finding == (are_equal ? Finding::equal : Finding::different));
    }
    if (are_equal || equality == Equality::eta) continue;
    Pair normal(naive::lambda_text(*one), naive::lambda_text(*other));
    CHECK(pair.path_by_values() == normal.path_as_written());
    paths_with_spines += normal.has_spines() ? 1U : 0U;
  }
  CHECK(std::min(verdicts[0], verdicts[1]) > naive::enough(100));
  CHECK(paths_with_spines > naive::enough(5));
}

TEST_CASE("distinct fixed-point combinators are equal only as Böhm trees") {
  // Böhm's sequence: each is the one before, applied to `\y f. f (y f)`.
  std::vector<std::string> combinators{R"((\f. (\x. f (x x)) (\x. f (x x))))"};
  while (combinators.size() < 4) combinators.push_back(combinators.back() + R"( (\y f. f (y f)))");
  for (const std::string& one : combinators) {
    for (const std::string& other : combinators) {
      if (one == other) continue;
      INFO(one, "  and  ", other);
      for (const Finding finding : Pair(one, other).findings(Equality::beta)) {
        CHECK((finding != Finding::equal && finding != Finding::different));
      }
      CHECK(Pair(one, other).findings(Equality::boehm)[0] == Finding::equal);
    }
  }
}

TEST_CASE("a term with a normal form is never said to loop, and that is its Böhm tree") {
  unsigned proofs = 0;
  for (unsigned seed = 0; seed < naive::seeds(1500); ++seed) {
    naive::Random random(seed);
    const Tree tree = random_term(random);
    INFO(naive::lambda_text(tree));
    Store store;
    const Term term = read_with_gaps(store, tree);
    const auto normal = reference_normal_form(tree, false);
    try {
      refuse_if_endless(store, term, 2000);
    } catch (const Failure&) {
      ++proofs;
      CHECK(!normal);
    }
    if (!normal) continue;
    Budget steps;
    for (const unsigned depth : {1000U, seed % 4}) {
      CAPTURE(depth);
      CHECK(boehm_tree(store, term, depth, steps) == read_with_gaps(store, cut_at(*normal, depth)));
    }
  }
  CHECK(proofs > naive::enough(100));
}

} // namespace
} // namespace codb::testing
