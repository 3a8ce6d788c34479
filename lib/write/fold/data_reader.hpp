#pragma once

#include "base/budget.hpp"
#include "term/lambda.hpp"

namespace codb {

/// Recognises Scott numerals, and Church and Scott lists of closed terms. Each is a chain of cells.
/// Lengths are cached by cell, so asking about every tail of a long list is linear.
///
/// A Scott constructor may take its two cases in either order, as `\z s.` or `\s z.`, but all the
/// cells of one chain must agree.
class DataReader {
public:
  explicit DataReader(const Store& store) : store_(store) {}

  /// Nothing for zero, which cannot be told from `true` or an empty list.
  [[nodiscard]] std::optional<std::uint32_t> scott_numeral(NodeId node);
  /// `\z s. z`.
  [[nodiscard]] bool is_scott_zero(NodeId node) const;
  /// False for the empty list, which cannot be told from a Boolean or zero.
  [[nodiscard]] bool is_list(NodeId node);

private:
  enum class Chain : std::uint8_t { scott_numeral, scott_list, church_list };

  /// How many cells there are before the end. 0 if `node` is no such chain.
  [[nodiscard]] std::uint32_t length_of(Chain chain, NodeId node);
  /// The tail or predecessor of `node`, if it is a cell.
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
