#include "term/node_table.hpp"
#include "tests/unit/reference/effort.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>
#include <set>

namespace codb::testing {
namespace {

TEST_CASE("a NodeSet agrees with std::set, however far apart its members are") {
  for (unsigned seed = 0; seed < naive::seeds(40); ++seed) {
    naive::Random random(seed);
    NodeSet nodes;
    std::set<NodeId> expected;
    std::vector<NodeId> used;
    for (std::size_t turn = 0; turn < 300; ++turn) {
      const auto fresh = static_cast<std::uint32_t>(random.below(std::size_t{100} << seed % 14));
      const NodeId node = turn > 0 && random.one_in(2) ? random.pick(used) : NodeId{fresh};
      used.push_back(node);
      REQUIRE(nodes.contains(node) == expected.contains(node));
      if (expected.erase(node) > 0) {
        nodes.erase(node);
      } else {
        nodes.insert(node);
        expected.insert(node);
      }
    }
  }
}

TEST_CASE("a NodeSet with few members is small, however large the store") {
  Budget budget({.memory = 100'000});
  const Budget::Scope scope(budget);
  NodeSet nodes;
  nodes.insert(NodeId{100'000'000});
  CHECK(nodes.contains(NodeId{100'000'000}));
}

} // namespace
} // namespace codb::testing
