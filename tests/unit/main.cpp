#define DOCTEST_CONFIG_IMPLEMENT
#include "base/budget.hpp"
#include "thinning/bit_forest.hpp"

#include <cstdlib>
#include <doctest/doctest.h>
#include <string_view>

/// Most tests call the engines with no job, so this stands in for one.
int main(int count, char** words) {
  using namespace codb;
  const char* const setting = std::getenv("CODB_NATIVE");
  const bool is_native = setting != nullptr && std::string_view(setting) == "always";
  Budget budget;
  const Budget::Scope in_budget(budget,
                                {.native = is_native ? NativeUse::always : NativeUse::never});
  bit_tree::Forest forest;
  const bit_tree::Forest::Scope in_forest(forest);
  return doctest::Context(count, words).run();
}
