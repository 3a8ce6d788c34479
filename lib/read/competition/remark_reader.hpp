#pragma once

#include "grammar/foreign/hrs.hpp"
#include "read/competition/text_parser.hpp"

namespace codb::competition {

/// Counts the brackets in a `(COMMENT ...)` section, for the readers of the formats that have one.
class RemarkReader {
public:
  [[nodiscard]] bool holds(grammar::hrs::remark_is_open) const { return depth_ > 0; }
  /// An attempt to balance a comment's brackets may read to the end of the text, so only a few may
  /// fail.
  [[nodiscard]] bool holds(grammar::hrs::may_be_balanced) const { return unbalanced_ < 64; }
  void on(Found<grammar::hrs::remark_start>) {
    depth_ = 1;
    ++unbalanced_;
  }
  void on(Found<grammar::hrs::remark_balanced>) { --unbalanced_; }
  void on(Found<grammar::hrs::remark_opener>) { ++depth_; }
  void on(Found<grammar::hrs::remark_closer>) { --depth_; }

private:
  std::size_t depth_ = 0;
  std::size_t unbalanced_ = 0;
};

} // namespace codb::competition
