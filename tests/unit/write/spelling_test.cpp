#include "tests/support/terms.hpp"
#include "tests/unit/reference/random.hpp"
#include "write/forms/forms.hpp"

#include <doctest/doctest.h>

// The writers take digits and small numbers from tables, so these go past the ends of those.
namespace codb::testing {
namespace {

TEST_CASE("a thinning of any width is written as its digits") {
  naive::Random random(1);
  const Store store; // for the trees of wide thinnings
  std::string digits;
  for (Width width = 0; width < 2 * Thinning::widest_narrow; ++width) {
    Output out;
    out.put('[');
    write_digits(out, Thinning::parse(digits));
    CHECK(std::string(out.view()) == '[' + digits);
    digits.insert(random.below(width + 1), 1, random.one_in(2) ? '0' : '1');
  }
}

TEST_CASE("a term of over a thousand distinct nodes and with wide covers is read back") {
  naive::Random random(1);
  constexpr std::size_t variables = Thinning::widest_narrow + 8;
  std::string text;
  for (std::size_t at = 0; at < variables; ++at) text += "\\x" + std::to_string(at) + ". ";
  for (int left = 1100; left > 0; --left) text += " x" + std::to_string(random.below(variables));
  Store store;
  CHECK(find_broken_round_trip(store, Syntax::lambda(), read_term(store, text)) == "");
}

} // namespace
} // namespace codb::testing
