#pragma once

#include "term/store.hpp"

namespace codb {

/// Keeps a shared graph from being walked as a tree. Small terms are faster without it.
template <class Key> class Visited {
public:
  [[nodiscard]] static bool is_worth_noting(std::uint32_t tree_size) {
    constexpr std::uint32_t smallest_worth_noting = 16;
    return tree_size >= smallest_worth_noting;
  }

  [[nodiscard]] bool is_new(const Key& key, std::uint32_t tree_size) {
    return !is_worth_noting(tree_size) || is_new(key);
  }
  [[nodiscard]] bool is_new(const Key& key) {
    const std::uint32_t count = keys_.size();
    return keys_.find_or_add(key, count) == count;
  }

private:
  HashMap<Key, std::uint32_t> keys_;
};

} // namespace codb
