#include "reduce/normalise.hpp"
#include "tests/support/terms.hpp"
#include "write/folding.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// The last term of `text`, written with the names of the definitions before it.
std::string folded(std::string_view text) {
  ReadOptions options;
  options.wants_glossary = true;
  const std::vector<ParsedItem> items = items_in(text, options);
  REQUIRE(items.back().glossary != nullptr);
  Store store;
  const auto [scope, term] = first_term(store, items.back());
  const Folding folding =
      TermFolder(store, *items.back().glossary, scope, quick_normal_form).folding_for(term);
  Output out;
  write_term(out, {store, Syntax::lambda(), scope, term, true, &folding}, {});
  return std::string(out.view());
}

TEST_CASE("a closed subterm folds to the latest definition that is or normalises to it") {
  CHECK(folded("k = \\x y. x; f (\\p q. p)") == "f k");
  CHECK(folded("k = \\x y. x; first = k; f (\\p q. p)") == "f first");
  CHECK(folded("k = (\\z. z) (\\x y. x); f (\\p q. p)") == "f k");
}

TEST_CASE("a numeral folds to its number, unless a definition names it") {
  CHECK(folded("k = \\x y. x; f (\\s z. s (s z))") == "f 2");
  CHECK(folded("two = \\s z. s (s z); f 2") == "f two");
}

} // namespace
} // namespace codb::testing
