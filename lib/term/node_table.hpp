#pragma once

#include "base/hash_table.hpp"
#include "term/store.hpp"

#include <optional>

namespace codb {

/// A value for every node, `absent` until it is set. Its cost follows its own size, and not the
/// store's, since `derive` and `unify` make one for each of many small terms in one large store.
/// It is an array by node id, but nodes far past the end of the array stay in a hash map until
/// there are enough of them to pay for a longer one.
template <class Value> class NodeTable {
public:
  explicit NodeTable(Value absent) : absent_(absent) {}

  [[nodiscard]] Value operator[](NodeId node) const {
    if (number_of(node) < near_.size()) return near_[number_of(node)];
    return far_.size() == 0 ? absent_ : far_value(node);
  }
  [[nodiscard]] bool has(NodeId node) const { return (*this)[node] != absent_; }

  void set(NodeId node, Value value) {
    if (number_of(node) < near_.size()) near_[number_of(node)] = value;
    else set_far(node, value);
  }

  /// Calls `visit(node, value)` for each node that has a value.
  void for_each(auto visit) const {
    for (std::uint32_t at = 0; at < near_.size(); ++at) {
      if (near_[at] != absent_) visit(NodeId{at}, near_[at]);
    }
    for (const auto& [node, value] : far_.entries()) {
      if (value != absent_) visit(node, value);
    }
  }
  /// Moves each value to `new_id(node)`, or drops it if that gives nothing.
  void renumber(auto new_id) {
    NodeTable moved(absent_);
    for_each([&](NodeId node, Value value) {
      if (const std::optional<NodeId> id = new_id(node)) moved.set(*id, value);
    });
    *this = std::move(moved);
  }

private:
  [[nodiscard, gnu::noinline]] Value far_value(NodeId node) const {
    const Value* value = far_.find(node);
    return value == nullptr ? absent_ : *value;
  }

  [[gnu::noinline]] void set_far(NodeId node, Value value) {
    constexpr std::size_t free_slots = 4096;
    constexpr std::size_t slots_per_member = 512;
    end_ = std::max<std::size_t>(end_, number_of(node) + 64);
    if (end_ - near_.size() > free_slots + slots_per_member * far_.size()) {
      far_.find_or_add(node, value) = value;
      return;
    }
    near_.resize(end_, absent_);
    if (far_.size() > 0) {
      for (const auto& [other, its_value] : far_.entries()) near_[number_of(other)] = its_value;
      far_ = {};
    }
    near_[number_of(node)] = value;
  }

  Value absent_;
  Buffer<Value> near_;
  HashMap<NodeId, Value> far_;
  std::size_t end_ = 0; ///< a length for `near_` that would hold all of `far_`
};

class NodeSet {
public:
  [[nodiscard]] bool contains(NodeId node) const { return members_[node]; }
  void insert(NodeId node) { members_.set(node, true); }
  void erase(NodeId node) { members_.set(node, false); }
  void for_each(auto visit) const {
    members_.for_each([&](NodeId node, bool) { visit(node); });
  }
  void renumber(auto new_id) { members_.renumber(new_id); }

private:
  NodeTable<bool> members_{false};
};

} // namespace codb
