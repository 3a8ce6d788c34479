#include "reduce/hereditary/head_first.hpp"
#include "reduce/hereditary/iteration_rival.hpp"
#include "reduce/normalise.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <array>
#include <doctest/doctest.h>

namespace codb::testing {
namespace {

std::optional<Term> by_lazy_engine(Store& store, Term term, std::uint64_t steps) {
  try {
    Effort effort;
    return normalise(store, term, {Strategy::lazy, false, steps, std::nullopt}, effort);
  } catch (const Failure&) {
    return std::nullopt;
  }
}

/// Pauses after each `turn` of work.
std::optional<Term> head_first(Store& store, Term term, Work turn, Work most) {
  Budget steps;
  HeadFirstEngine engine(store, term, steps);
  for (Work total = turn; total <= most; total += turn) {
    if (const auto normal = engine.advance_to(total)) return normal;
  }
  return std::nullopt;
}

TEST_CASE("the head-first engine agrees with the lazy one, also on kept names") {
  // The last two make trials fail, by size and by a loop.
  const std::array wrappers{"", "3 ", "2 2 ", R"((\t. (\n. n (\u. t) p) (4 6)) )",
                            R"((\t. (\w k. k w) ((\x. x x) (\x. x x)) (\w. t)) )"};
  unsigned compared = 0;
  unsigned normalisable = 0;
  for (unsigned seed = 0; seed < naive::seeds(600); ++seed) {
    naive::Random random(seed);
    const naive::Tree tree = naive::random_lambda_term(random, 4 + random.below(40), {"p", "q"});
    const std::string text =
        join("m: [tm]tm, h: [[tm]tm]tm, p, q |- ", wrappers.at(seed % wrappers.size()), '(',
             naive::lambda_text(tree), ')');
    CAPTURE(text);
    Store store;
    ReadOptions options;
    options.keeps_names = seed % 2 == 0;
    const Term term = read_term(store, text, options).term;
    const std::optional<Term> expected = by_lazy_engine(store, term, 3000);
    if (!expected) continue;
    ++normalisable;
    if (const auto normal = head_first(store, term, 1 + random.below(20), 50'000)) {
      CHECK(*normal == *expected);
      ++compared;
    }
  }
  CHECK(normalisable > naive::enough(400));
  CHECK(compared * 100 > normalisable * 95);
}

TEST_CASE("a random function on a few states is iterated base^exponent times") {
  for (unsigned seed = 0; seed < naive::seeds(30); ++seed) {
    naive::Random random(seed);
    const std::size_t states = 2 + random.below(8);
    const std::size_t base = 2 + random.below(5);
    const std::size_t exponent = 40 + random.below(40);
    std::string binders;
    for (std::size_t state = 0; state < states; ++state) binders += join(" x", state);
    const auto selector = [&](std::size_t state) {
      return join(" (\\", binders, ". x", state, ')');
    };
    std::vector<std::size_t> table;
    std::string function = "(\\s. s";
    while (table.size() < states) function += selector(table.emplace_back(random.below(states)));

    for (std::size_t round = 0; round < exponent; ++round) {
      const std::vector<std::size_t> once = table;
      for (std::size_t& image : table) {
        for (std::size_t times = 1; times < base; ++times) image = once[image];
      }
    }
    const std::string text = join(exponent, ' ', base, ' ', function, ')', selector(0));
    CAPTURE(text);
    Store store;
    IterationRival rival(store, read_term(store, text).term, {.max_steps = 20'000, .rules = {}});
    CHECK((rival.take_last_turn() == read_term(store, selector(table[0])).term));
  }
}

TEST_CASE("the rival gives up on a large result, and leaves no nodes behind") {
  Store store;
  const Term term = read_term(store, "100 2 f x").term;
  const std::uint32_t nodes = store.size();
  IterationRival rival(store, term, {});
  CHECK_FALSE(rival.take_turn(unlimited_work).has_value());
  CHECK(rival.bytes_held() == 0);
  CHECK(rival.steps() < 100'000);
  CHECK(store.size() == nodes);
}

} // namespace
} // namespace codb::testing
