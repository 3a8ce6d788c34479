#pragma once

#include "app/batch/inputs.hpp"
#include "app/commands/check/undefined_names.hpp"

namespace codb {

/// The assertions by which answers are marked, and what they want of an answer.
class Exercises {
public:
  /// Shows any fault in them, and then throws UsageError.
  Exercises(const Session& session, std::vector<Input> inputs);

  [[nodiscard]] std::size_t size() const { return assertions_.size(); }
  /// `tests.lam:3`, with the column if the line has several assertions, or with Elsa's name for it.
  [[nodiscard]] std::string title_of(std::size_t assertion) const;
  [[nodiscard]] std::span<const Input> inputs() const { return inputs_; }
  /// The files that the tests or `--load` bring in.
  [[nodiscard]] const FilePaths& libraries() const { return libraries_; }

  [[nodiscard]] bool has_reductions() const { return has_reductions_; }
  /// Whether some assertion cannot hold for an empty answer, whatever its terms reduce to.
  [[nodiscard]] bool surely_asks() const {
    return has_reductions_ || has_undeclared_name_ || !names_.required().empty();
  }
  /// Whether it has a free name that an answer may define.
  [[nodiscard]] bool is_open(std::size_t assertion) const { return assertions_[assertion].is_open; }
  [[nodiscard]] const UndefinedNames& names() const { return names_; }

  /// Is told of each reduction exercise, and of the definitions in force where it stands.
  using AtReduction = std::function<void(std::size_t assertion, const Definitions& in_force)>;
  /// Each assertion, as it reads after `given`.
  [[nodiscard]] std::vector<ParsedItem> read_after(const Definitions& given,
                                                   const AtReduction& at_reduction = {}) const;

private:
  struct Assertion {
    std::size_t input;
    Location location;
    std::string name; ///< if it is one of Elsa's
    bool is_open = false;
  };

  using TakeItem = std::function<void(std::size_t input, ParsedItem&, const Definitions& in_force)>;

  void for_each_item(const Definitions& given, const Loader& loader, const TakeItem& take) const;

  const Session& session_;
  std::vector<Input> inputs_;
  std::vector<Assertion> assertions_;
  FilePaths libraries_;
  bool has_reductions_ = false;
  bool has_undeclared_name_ = false;
  UndefinedNames names_;
};

} // namespace codb
