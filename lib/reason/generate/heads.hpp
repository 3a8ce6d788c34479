#pragma once

#include "term/syntax.hpp"
#include "term/term.hpp"

#include <deque>

namespace codb {

/// What a term of each sort can start with, and the kinds of the arguments that then follow. A
/// constructor with a count is several heads: `tuple(0)`, `tuple(1, tm)`, `tuple(2, tm, tm)`.
class Heads {
public:
  enum class KindId : std::uint32_t {};

  struct Slot {
    KindId kind;
    std::optional<std::int64_t> count{}; ///< its value, if this argument is a count
  };
  struct Head {
    Label label; ///< `spine` for a variable
    std::vector<Slot> slots{};
    std::uint32_t variants = 1; ///< how many heads its constructor has
  };
  struct KindFacts {
    Sort result;
    std::vector<KindId> parameters;
    Head as_variable;
  };

  /// A count of arguments goes up to `longest_list`. One of binders alone, which adds nothing to a
  /// term's size, goes up to 2.
  Heads(const Syntax& syntax, std::uint32_t longest_list);

  /// The recursion is as deep as the kind.
  [[nodiscard]] KindId id_of(const Kind& kind);
  [[nodiscard]] const KindFacts& operator[](KindId kind) const {
    return kinds_[static_cast<std::size_t>(kind)];
  }
  [[nodiscard]] std::size_t kinds() const { return kinds_.size(); }
  [[nodiscard]] std::size_t sorts() const { return by_sort_.size(); }
  [[nodiscard]] const std::vector<Head>& constructors_of(Sort sort) const {
    return by_sort_[static_cast<std::size_t>(sort)];
  }
  /// False if some constructor has so many counts that not all their values are listed.
  [[nodiscard]] bool is_complete() const { return is_complete_; }

private:
  void add_constructor(const Constructor& constructor, Label label, std::uint32_t longest_list);

  std::deque<KindFacts> kinds_;
  std::map<std::pair<Sort, std::vector<KindId>>, KindId> ids_;
  std::vector<std::vector<Head>> by_sort_;
  bool is_complete_ = true;
};

} // namespace codb
