#pragma once

#include "read/resolve/builder.hpp"

#include <map>

namespace codb {

/// Items that were likely meant as definitions, but have another sign: `loop != \f. ...`,
/// `k x y == x`, `id ::= \x. x`. Each is well formed, so the warning waits for a use of the name.
class WouldBeDefinitions {
public:
  /// For an assertion of two sides, the first of which has `left_steps` steps.
  void note_assertion(const Fragment& sides, std::size_t left_steps, std::uint64_t line);
  /// For the text of an item that was passed over as `name :: type`.
  void note_signature(std::string_view text, std::uint64_t line);

  /// Warns, once for each, of those that are free in the item that `builder` has.
  void about_uses(Builder& builder, bool is_assertion) {
    if (!by_name_.empty()) warn_of_uses(builder, is_assertion);
  }

  /// Grows whenever the warnings for later text may have changed.
  [[nodiscard]] std::size_t changes() const { return changes_; }

private:
  struct Attempt {
    std::uint64_t line;
    std::string_view what; ///< what the item is instead, such as "an assertion"
    /// It was clearly meant as a definition. Only then is a use in another assertion reported,
    /// since assertions about free names are common.
    bool is_plain;
  };

  void note(std::string name, const Attempt& attempt);
  void warn_of_uses(Builder& builder, bool is_assertion);

  std::map<std::string, Attempt> by_name_;
  std::size_t changes_ = 0;
};

} // namespace codb
