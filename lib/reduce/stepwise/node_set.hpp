#pragma once

#include "base/hash_table.hpp"
#include "term/store.hpp"

namespace codb {

/// A set of nodes whose cost follows its own size, and not the store's: `derive` starts a stepper
/// for each of many small terms in one large store. It is an array by node id, as a NodeTable is,
/// but members far past the end of the array stay in a hash map until there are enough of them to
/// pay for a longer one.
class NodeSet {
public:
  [[nodiscard]] bool contains(NodeId node) const {
    if (number_of(node) < near_.size()) return near_[number_of(node)];
    const bool* is_member = far_.size() == 0 ? nullptr : far_.find(node);
    return is_member != nullptr && *is_member;
  }
  void insert(NodeId node) { set(node, true); }
  void erase(NodeId node) { set(node, false); }

private:
  void set(NodeId node, bool is_member) {
    if (number_of(node) < near_.size()) near_[number_of(node)] = is_member;
    else set_far(node, is_member);
  }

  [[gnu::noinline]] void set_far(NodeId node, bool is_member) {
    constexpr std::size_t free_bytes = 4096;
    constexpr std::size_t bytes_per_member = 512;
    end_ = std::max<std::size_t>(end_, number_of(node) + 64);
    if (end_ - near_.size() > free_bytes + bytes_per_member * far_.size()) {
      far_.find_or_add(node, is_member) = is_member;
      return;
    }
    near_.resize(end_, false);
    near_[number_of(node)] = is_member;
    if (far_.size() == 0) return;
    for (const auto& [other, was_member] : far_.entries()) {
      if (other != node) near_[number_of(other)] = was_member;
    }
    far_ = {};
  }

  Buffer<bool> near_;
  HashMap<NodeId, bool> far_;
  std::size_t end_ = 0; ///< a length for `near_` that would hold all of `far_`
};

} // namespace codb
