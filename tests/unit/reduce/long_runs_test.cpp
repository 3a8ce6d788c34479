#include "reduce/lazy/engine.hpp"
#include "reduce/lazy/promotion.hpp"
#include "term/lambda.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

// The lazy machine's guesses and its policy of collection start only after much work.
namespace codb::testing {
namespace {

constexpr std::string_view stream_definitions = R"(
true = \t f. t
false = \t f. f
not = \b t f. b f t
choose = \b t f. b t f
cons = \h t c. c h t
count = \n flags s z. n (\more l. l (\h t. h (s (more t)) (more t))) (\l. z) flags
)";

struct LongRun {
  Term normal;
  std::uint64_t steps;
};

LongRun run_long(Store& store, Term term, NativeUse native) {
  Budget whole;
  const Budget::Scope in_budget(whole, {.native = native});
  Budget steps;
  const Term normal = lazy::Engine(store, term, steps).advance(unlimited_work).value();
  return {normal, steps.steps()};
}

/// A Boolean of the variables `a` to `d`: a variable, a thunk, a function or a partial application.
std::string random_flag(naive::Random& random, std::size_t depth) {
  if (depth == 0 || random.one_in(4)) return {static_cast<char>('a' + random.below(4))};
  const std::string p = random_flag(random, depth - 1);
  const std::string q = random_flag(random, depth - 1);
  const std::string r = random_flag(random, depth - 1);
  const std::array forms{join("not ", p),
                         join("not (", p, ' ', q, " (not ", r, "))"),
                         join(p, " (not ", q, ") ", q),
                         join("choose ", p, ' ', q, ' ', r),
                         join("(\\g. g (g ", p, ")) (", q, ' ', r, ')'),
                         join("\\t f. ", p, " (", q, " f t) t")};
  return join('(', forms.at(random.below(forms.size())), ')');
}

/// A pipeline of automata over a stream. Each evaluates its state, so no chain of thunks grows.
std::string random_pipeline(naive::Random& random) {
  std::string text = join(stream_definitions, "strict = \\b k. b (k true) (k false)\n",
                          "ticks = cons true (cons false (cons false ticks))\n");
  std::string stream = "ticks";
  for (std::size_t stage = 0; stage < 4; ++stage) {
    text += join("stage", stage, " = \\a b c l. l (\\d rest. cons ", random_flag(random, 2), " (");
    for (std::size_t part = 0; part < 3; ++part) {
      text += join("strict ", random_flag(random, 2), " (\\x", part, ". ");
    }
    text += join("stage", stage, " x1 x2 x0 rest)))))\n");
    stream = join("(stage", stage, " true false true ", stream, ')');
  }
  return join(text, "count (\\s. 100 (80 s)) ", stream);
}

TEST_CASE("native code that guesses takes the interpreter's steps to its result") {
  for (unsigned seed = 0; seed < naive::seeds(12); ++seed) {
    naive::Random random(seed);
    const std::string text = random_pipeline(random);
    CAPTURE(text);
    Store store;
    const Term term = read_term(store, text).term;
    const LongRun interpreted = run_long(store, term, NativeUse::never);
    const LongRun guessed = run_long(store, term, NativeUse::when_hot);
    CHECK(guessed.normal == interpreted.normal);
    CHECK(guessed.steps == interpreted.steps);
    CHECK(guessed.steps > 1'000'000);
  }
}

TEST_CASE("streams keep their values while nothing is promoted") {
  Store store;
  const Term term = read_term(store, join(stream_definitions, R"(
succ = \n z s. s n
strike = \gap k l. l (\h t. k (cons false (strike gap gap t)) (\p. cons h (strike gap p t)))
sieve = \gap l. l (\h t. cons h (sieve (succ gap) (h (strike gap gap t) t)))
all = cons true all
count (12 2) (cons false (cons false (sieve (succ true) all))))"))
                        .term;
  CHECK(run_long(store, term, NativeUse::when_hot).normal.node == church_numeral(store, 564));
}

TEST_CASE("promotion is suspended only while it would copy more than is alive") {
  lazy::Promotion promotion;
  promotion.note_minor_collection(1000);
  promotion.note_full_collection(2000);
  CHECK(!promotion.is_suspended());

  for (const std::size_t live : {100U, 5000U}) {
    promotion.note_minor_collection(1000);
    promotion.note_full_collection(100);
    std::size_t collections = 0;
    for (; promotion.is_suspended() && collections < 1000; ++collections) {
      promotion.note_collection_without_promotion(live);
    }
    CHECK(collections == (live == 100 ? 128 : 1));
  }
}

} // namespace
} // namespace codb::testing
