#pragma once

#include "answer/check/check.hpp"
#include "answer/marking/undefined_names.hpp"

namespace codb {

/// The assertions by which answers are marked. They are read once to see what they ask for, and
/// then again for each answer, with its definitions in force.
class Exercises {
public:
  /// Errors in the inputs are reported to the session, and show in `outcome`.
  /// Throws Failure if they have no assertion, or if `standards` cannot judge them.
  Exercises(const Session& session, std::vector<Input> inputs, const Standards& standards);

  /// Nothing can be marked unless this is success.
  [[nodiscard]] Outcome outcome() const { return outcome_; }
  [[nodiscard]] const Session& session() const { return session_; }
  [[nodiscard]] const Standards& standards() const { return standards_; }
  [[nodiscard]] std::size_t size() const { return assertions_.size(); }
  /// `tests.lam:3`, with the column if the line has several assertions, or with Elsa's name for it.
  [[nodiscard]] std::string title_of(std::size_t assertion) const;
  [[nodiscard]] std::span<const Input> inputs() const { return inputs_; }
  /// The files that the tests import or the session has loaded. An answer may import just these.
  [[nodiscard]] const FilePaths& libraries() const { return libraries_; }

  /// Whether some assertion cannot hold for an empty answer, whatever its terms reduce to.
  [[nodiscard]] bool surely_asks() const {
    return has_reductions_ || has_undeclared_name_ || !names_.required().empty();
  }
  /// Whether it has a free name that an answer may define.
  [[nodiscard]] bool is_open(std::size_t assertion) const { return assertions_[assertion].is_open; }
  [[nodiscard]] const UndefinedNames& names() const { return names_; }

  /// Is told of each reduction exercise, and of the definitions in force where it stands.
  using AtReduction = std::function<void(std::size_t assertion, const Definitions& in_force)>;
  /// Each assertion, read with the definitions `given`. One that cannot be read is a failed item.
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
  Standards standards_;
  Outcome outcome_ = Outcome::success;
  std::vector<Input> inputs_;
  std::vector<Assertion> assertions_;
  FilePaths libraries_;
  bool has_reductions_ = false;
  bool has_undeclared_name_ = false;
  UndefinedNames names_;
};

} // namespace codb
