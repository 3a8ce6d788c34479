#include "reduce/hereditary/engine.hpp"
#include "reduce/lazy/engine.hpp"
#include "reduce/normalise.hpp"
#include "term/graph.hpp"
#include "term/lambda.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// Random terms in one declared scope, so that results compare as terms.
class LambdaCase {
public:
  explicit LambdaCase(unsigned seed) : random_(seed) {
    // Some scopes are too wide for a word.
    naive::Names free{"p", "q"};
    while (seed % 8 == 0 && free.size() < 70) free.push_back("w" + std::to_string(free.size()));
    for (const std::string& name : free) scope_ += ", " + name;
    tree = naive::random_lambda_term(random_, 4 + random_.below(50),
                                     seed % 3 == 0 ? naive::Names{} : free);
  }

  [[nodiscard]] Term read(const naive::Tree& some, bool keeps_names = false) {
    ReadOptions options;
    options.keeps_names = keeps_names;
    return read_term(store, scope_ + " |- " + naive::lambda_text(some), options).term;
  }

  Store store;
  naive::Tree tree;

private:
  naive::Random random_;
  std::string scope_ = "m: [tm]tm, h: [[tm]tm]tm";
};

/// Every tree on the way, unless the way is too long.
std::optional<std::vector<naive::Tree>> naive_trace(const std::string& strategy,
                                                    const naive::Tree& start, auto contract) {
  std::vector<naive::Tree> trace{start};
  while (auto next = naive::step(strategy, trace.back(), contract)) {
    if (trace.size() > 60 || naive::size(*next) > 400) return std::nullopt;
    trace.push_back(std::move(*next));
  }
  return trace;
}

Term normalise_by(Store& store, Term term, Strategy strategy, bool eta = false) {
  Effort effort;
  return normalise(store, term, {strategy, eta, 100'000, std::nullopt}, effort);
}

Term lazily(Store& store, Term term, lazy::Collection collection, Work turn) {
  Budget steps;
  lazy::Engine engine(store, term, steps, collection);
  while (true) {
    if (const auto normal = engine.advance(turn)) return *normal;
  }
}

/// An eager engine may loop or give up where the term has a normal form.
std::optional<Term> hereditarily(Store& store, Term term) {
  try {
    Effort effort;
    return normalise(store, term, {Strategy::hereditary, false, 300, std::nullopt}, effort);
  } catch (const Failure&) {
    return std::nullopt;
  }
}

TEST_CASE("a large numeral keeps its value when it is factored") {
  for (const std::uint32_t value : {2046U, 2047U, 2048U, 2049U, 4095U, 50'021U}) {
    Store store;
    const Term term = read_term(store, join("(\\n s z. s (n s z)) ", value)).term;
    CHECK(lazily(store, term, lazy::Collection::when_full, 1000).node ==
          church_numeral(store, value + 1));
  }
}

TEST_CASE("a chain of one function is counted right through pauses and collections") {
  for (const char* function : {"f", "(f p)", "(f (\\y. y))", "(\\y. f (p y))", "(\\y. f y p)"}) {
    Store store;
    const Term term = read_term(store, join("\\f p. 70 (70 ", function, ") (3 f p)")).term;
    const Term expected = normalise_by(store, term, Strategy::normal);
    CHECK(lazily(store, term, lazy::Collection::when_full, 1) == expected);
    CHECK(lazily(store, term, lazy::Collection::when_full, unlimited_work) == expected);
    CHECK(lazily(store, term, lazy::Collection::always, 1000) == expected);
  }
}

/// Some are longer than a word is wide. A value may be a lambda, or have redexes of its own.
std::string random_let_chain(naive::Random& random) {
  const std::size_t length = 2 + random.below(random.one_in(8) ? 90 : 8);
  std::string text = "\\f x0. let ";
  const auto before = [&](std::size_t at) {
    return join('x', random.one_in(2) ? at - 1 : random.below(at));
  };
  for (std::size_t at = 1; at <= length; ++at) {
    const std::string a = before(at);
    const std::string b = before(at);
    const std::array values{join("f ", a),
                            join("f ", a, ' ', b),
                            a,
                            join("f (\\y. y ", a, ')'),
                            join(a, " f"),
                            join("\\y. f y ", a),
                            join("(\\y. f y) ", a),
                            join("\\y. ", a)};
    text += join('x', at, " = ", values.at(random.below(8)), at < length ? "; " : " in ");
  }
  return join(text, before(length + 1), ' ', before(length + 1));
}

TEST_CASE("a let chain has the result and the count of its applicative steps taken singly") {
  for (unsigned seed = 0; seed < naive::seeds(400); ++seed) {
    naive::Random random(seed);
    const std::string text = random_let_chain(random);
    CAPTURE(text);
    Store store;
    const Term term = read_term(store, text).term;
    const Reduction reduction{Strategy::applicative, false, 0, std::nullopt};
    Effort singly;
    Effort together;
    CHECK(normalise(store, term, reduction, together) ==
          reduce_in_steps(store, term, reduction, singly, {}));
    CHECK(together.steps == singly.steps);
  }
}

TEST_CASE("the hereditary engine can pause anywhere") {
  Store store;
  const Term term = read_term(store, "(\\m n s. m (n s)) 30 (3 3)").term;
  Budget steps;
  HereditaryEngine engine(store, term, steps);
  Work total = 0;
  while (!engine.advance_to(total)) ++total;
  CHECK(total > 30 * 27);
  CHECK(engine.advance_to(total + 1)->node == church_numeral(store, 30 * 27));
}

TEST_CASE("the engines agree with the naive reference") {
  unsigned compared = 0;
  unsigned by_hereditary = 0;
  for (unsigned seed = 0; seed < naive::seeds(1200); ++seed) {
    LambdaCase sample(seed);
    CAPTURE(naive::lambda_text(sample.tree));
    const auto trace = naive_trace("normal", sample.tree, naive::beta);
    if (!trace) continue;
    ++compared;
    const Term term = sample.read(sample.tree);
    const Term expected = sample.read(trace->back());
    CHECK(normalise_by(sample.store, term, Strategy::automatic) == expected);
    CHECK(lazily(sample.store, term, lazy::Collection::when_full, 1) == expected);
    CHECK(lazily(sample.store, term, lazy::Collection::always, unlimited_work) == expected);
    if (const auto eager = hereditarily(sample.store, term)) {
      CHECK(*eager == expected);
      ++by_hereditary;
    }
    if (const auto shortened = naive_trace("normal", trace->back(), naive::eta)) {
      CHECK(normalise_by(sample.store, term, Strategy::lazy, true) ==
            sample.read(shortened->back()));
    }
  }
  CHECK(compared > naive::enough(800));
  CHECK(by_hereditary > naive::enough(700));
}

TEST_CASE("kept names are the same from every engine, and change no term") {
  for (unsigned seed = 0; seed < naive::seeds(300); ++seed) {
    LambdaCase sample(seed);
    CAPTURE(naive::lambda_text(sample.tree));
    const auto trace = naive_trace("normal", sample.tree, naive::beta);
    if (!trace) continue;
    const Term named = sample.read(sample.tree, true);
    const Term normal = normalise_by(sample.store, named, Strategy::normal);
    CHECK(normalise_by(sample.store, named, Strategy::lazy) == normal);
    CHECK(hereditarily(sample.store, named).value_or(normal) == normal);
    CHECK(HintEraser(sample.store).erase(normal.node) == sample.read(trace->back()).node);
  }
}

TEST_CASE("each step of each strategy is the naive reference's") {
  std::size_t steps_compared = 0;
  for (unsigned seed = 0; seed < naive::seeds(250); ++seed) {
    LambdaCase sample(seed);
    CAPTURE(naive::lambda_text(sample.tree));
    for (const Strategy strategy : {Strategy::normal, Strategy::applicative, Strategy::head,
                                    Strategy::name, Strategy::value}) {
      CAPTURE(name_of(strategy));
      const auto expected = naive_trace(std::string(name_of(strategy)), sample.tree, naive::beta);
      if (!expected) continue;
      const Term term = sample.read(sample.tree);
      std::vector<Term> trace;
      Effort effort;
      const Term last = reduce_in_steps(
          sample.store, term, {strategy, false, 1000, std::nullopt}, effort,
          [&](const Stepper& stepper, auto) { trace.push_back(stepper.whole_term()); });
      trace.push_back(last);
      REQUIRE(trace.size() == expected->size());
      for (std::size_t at = 0; at < trace.size(); ++at)
        CHECK(trace[at] == sample.read((*expected)[at]));
      CHECK(normalise_by(sample.store, term, strategy) == last);
      steps_compared += effort.steps;
    }
  }
  CHECK(steps_compared > naive::enough(2000));
}

TEST_CASE("random lambda terms go to each readable form and back") {
  for (unsigned seed = 0; seed < naive::seeds(150); ++seed) {
    naive::Random random(seed);
    Store store;
    ReadOptions options;
    options.keeps_names = seed % 2 == 0;
    const std::string text =
        naive::lambda_text(naive::random_lambda_term(random, 30, naive::Names(seed % 3, "a")));
    const Scoped scoped = read_term(store, text, options);
    CHECK(find_broken_round_trip(store, Syntax::lambda(), scoped).empty());
    if (options.keeps_names) continue;
    CHECK(to_co_de_bruijn(store, to_de_bruijn(store, scoped.term), scoped.term.scope()).front() ==
          scoped.term);
  }
}

TEST_CASE("programs that fill the heap survive a collection at every allocation") {
  const std::string definitions = R"(
    nil = \n c. n;  cons = \h t n c. c h t
    map = \f l. l nil (\h t. cons (f h) (map f t))
    zip = \f a b. a nil (\x xs. b nil (\y ys. cons (f x y) (zip f xs ys)))
    add = \m n s z. m s (n s z)
    tail = \l. l nil (\h t. t);  head = \l. l nil (\h t. h)
    fibs = cons 0 (cons 1 (zip add fibs (tail fibs)))
    from = \n. cons n (from (add 1 n))
  )";
  for (const auto& [program, answer] : std::vector<std::pair<std::string, std::string>>{
           {"head (13 tail fibs)", "233"},
           {"head (40 tail (map (add 2) (from 0)))", "42"},
           {"(\\l. add (head (9 tail l)) (head (5 tail l))) (zip add (from 1) fibs)", "55"}}) {
    Store store;
    const Term term = read_term(store, join(definitions, "  ", program)).term;
    CHECK(lazily(store, term, lazy::Collection::always, unlimited_work) ==
          read_term(store, answer).term);
  }
}

} // namespace
} // namespace codb::testing
