#pragma once

#include "read/item.hpp"

#include <set>

namespace codb {

/// Tells what the tests mean by each name that they leave undefined. In
///
///   double 3 == 6;  first (pair yes a) == yes
///
/// `double` and `first` are *required*: an answer must define them, or the assertions that use them
/// fail. `a` is a variable, which no answer can define. `yes` is a constant unless an answer does.
class UndefinedNames {
public:
  /// Takes an assertion that was read without error. Returns whether it has a name that is not
  /// spelt like a variable.
  bool add(const ParsedItem& assertion);
  /// After the last assertion. If `must_be_closed`, every name is required.
  void finish(bool must_be_closed);

  [[nodiscard]] const std::set<std::string>& required() const { return required_; }
  /// Whether the tests use an answer's definition of `name`.
  [[nodiscard]] bool may_be_defined(const std::string& name) const;

private:
  using Names = std::vector<std::string>;

  /// One assertion's undefined names.
  struct Uses {
    Names all;
    Names subjects; ///< what it is about, should none of its names be required otherwise
  };

  void add_sides(const ParsedItem& assertion, Uses& uses);

  std::vector<Uses> assertions_;
  std::set<std::string> used_;
  std::set<std::string> required_;
};

[[nodiscard]] inline bool is_reduction_exercise(const ParsedItem& item) {
  return item.chain && item.chain->is_exercise();
}

} // namespace codb
