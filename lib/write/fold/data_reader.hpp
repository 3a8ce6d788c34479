#pragma once

#include "base/budget.hpp"
#include "term/lambda.hpp"

namespace codb {

/// Recognises Scott's numerals, and Church's and Scott's lists of closed terms. Each is a chain,
/// and each link of one store is looked at once, however many chains end in it.
///
/// Scott's constructors may take their two cases in either order, but one chain keeps to one.
class DataReader {
public:
  explicit DataReader(const Store& store) : store_(store) {}

  /// Nothing for zero, which is other things too.
  [[nodiscard]] std::optional<std::uint32_t> scott_numeral(NodeId node);
  /// `\z s. z`.
  [[nodiscard]] bool is_scott_zero(NodeId node) const;
  /// False for an empty one, which is other things too.
  [[nodiscard]] bool is_list(NodeId node);

private:
  enum class Chain : std::uint8_t { scott_numeral, scott_list, church_list };

  /// 0 unless `node` is a chain, with a link or more.
  [[nodiscard]] std::uint32_t length_of(Chain chain, NodeId node);
  /// What follows `node`, if it is a link.
  [[nodiscard]] std::optional<NodeId> after(Chain chain, NodeId node) const;
  [[nodiscard]] std::optional<NodeId> after_church_cell(NodeId cell) const;
  /// Which variable `\a b. body` uses, if it is just one: 0 or 1.
  [[nodiscard]] std::optional<Width> chosen_case(NodeId node) const;
  /// Whether `node` is its one variable, applied to `count` closed terms.
  [[nodiscard]] bool applies_to_closed(NodeId node, std::uint32_t count) const;

  const Store& store_;
  std::array<HashMap<NodeId, std::uint32_t>, 3> lengths_;
  Buffer<NodeId> links_;
  Pulse pulse_;
};

} // namespace codb
