#include "reason/generate/shrinker.hpp"
#include "reason/generate/term_enumerator.hpp"
#include "tests/support/terms.hpp"

#include <doctest/doctest.h>

// The reader's kind checker is the reference for what is a term.
namespace codb::testing {
namespace {

constexpr std::array generated_syntaxes{
    "sort tm = app(tm, tm) | lam([tm]tm)",
    "sort ty = arrow(ty, ty) | all([ty]ty)\n"
    "sort tm = app(tm, tm) | lam(ty, [tm]tm) | tlam([ty]tm) | tapp(tm, ty)",
    "sort tm = num(int) | text(string) | call(tm, n: nat, tm^n) | fun(n: nat, [tm^n]tm)",
    "sort tm = leaf | fix([[tm]tm]tm) | rec(n: nat, ([tm^n]tm)^n)",
    "sort void = more(void)\nsort tm = leaf | node(tm, tm) | never(void)",
};

class GeneratedTerms {
public:
  explicit GeneratedTerms(std::string_view text)
      : description(description_in(text)),
        kind{{}, static_cast<Sort>(description.syntax.sort_names().size() - 1)} {}

  /// Its text, once that has been read back as the same term.
  std::string checked_text(Term term) {
    std::string text = text_of(store, description.syntax, {{}, term});
    INFO(text);
    ReadOptions options;
    options.syntax = &description.syntax;
    CHECK(read_term(store, text, options).term == term);
    return text;
  }

  Description description;
  Kind kind;
  Store store;
};

TEST_CASE("closed lambda terms are counted by size as they are in the literature") {
  TermEnumerator terms(Syntax::lambda(), 10);
  std::vector<std::uint64_t> counts;
  for (std::uint32_t size = 1; size <= 10; ++size) counts.push_back(terms.count({}, {}, size));
  CHECK(counts == std::vector<std::uint64_t>{0, 1, 2, 4, 13, 42, 139, 506, 1915, 7558});
}

TEST_CASE("listed terms are distinct, and include each random term that has their data") {
  constexpr std::uint32_t largest = 6;
  for (const std::string_view syntax : generated_syntaxes) {
    GeneratedTerms made(syntax);
    TermEnumerator enumerator(made.description.syntax, largest);
    std::set<std::string> listed;
    for (std::uint32_t size = 1; size <= largest; ++size) {
      for (std::uint64_t at = 0; at < enumerator.count({}, made.kind, size); ++at) {
        const Term term = enumerator.term(made.store, {}, made.kind, size, at);
        CHECK(made.store.tree_size(term.node) == size);
        CHECK(listed.insert(made.checked_text(term)).second);
      }
    }
    CHECK(listed.size() > 3);
    if (syntax.find("num") != std::string_view::npos) continue;
    TermGenerator generator(made.description.syntax);
    for (Random random(1); !random.one_in(200);) {
      const Term term = generator.random_term(made.store, random, {}, made.kind, largest).value();
      CHECK(listed.contains(made.checked_text(term)));
    }
  }
}

TEST_CASE("random terms fill most of their size, and shrink through well-kinded smaller ones") {
  for (const std::string_view syntax : generated_syntaxes) {
    GeneratedTerms made(syntax);
    TermGenerator generator(made.description.syntax);
    Shrinker shrinker(made.store, made.description.syntax, generator);
    constexpr std::uint32_t size = 25;
    constexpr std::uint32_t terms = 12;
    std::uint32_t nodes = 0;
    for (std::uint32_t seed = 0; seed < terms; ++seed) {
      Random random(seed);
      Term term = generator.random_term(made.store, random, {}, made.kind, size).value();
      CHECK(made.store.tree_size(term.node) <= size);
      nodes += made.store.tree_size(term.node);
      const auto take_some = [&](std::span<const Term> simpler) {
        static_cast<void>(made.checked_text(simpler[0]));
        CHECK(simpler[0] != term);
        CHECK(made.store.tree_size(simpler[0].node) <= made.store.tree_size(term.node));
        if (!random.one_in(10)) return false;
        term = simpler[0];
        return true;
      };
      while (shrinker.offer({}, {&term, 1}, {&made.kind, 1}, take_some)) {}
    }
    CHECK(nodes > terms * size * 3 / 4);
  }
}

TEST_CASE("a random term may be of any depth") {
  GeneratedTerms made("sort n = z | s(n) | under([n]n)");
  TermGenerator generator(made.description.syntax);
  Random random(1);
  const Term term = generator.random_term(made.store, random, {}, made.kind, 100'000).value();
  CHECK(made.store.tree_size(term.node) > 1000);
}

} // namespace
} // namespace codb::testing
