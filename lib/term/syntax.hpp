#pragma once

#include "term/store.hpp"

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace codb {

/// The three sorts of data, then a syntax's own sorts of term.
enum class Sort : std::uint32_t { integer, natural, string, first_of_terms };

[[nodiscard]] constexpr bool is_data(Sort sort) { return sort < Sort::first_of_terms; }

/// Kinds are trees of values, so their depth is bounded where they are read or inferred.
constexpr std::uint32_t deepest_kind = 500;

/// Something of sort `result` that binds or awaits `parameters` (the paper's `Kind`).
struct Kind {
  std::vector<Kind> parameters;
  Sort result = Sort::first_of_terms;

  friend bool operator==(const Kind&, const Kind&) = default;
};

/// A kind in a constructor's signature, where any part may be repeated by an earlier count.
struct Field {
  std::vector<Field> parameters;
  Sort result = Sort::first_of_terms;
  /// The `n` of `K^n`, as a position among the constructor's counts.
  std::optional<std::uint32_t> repeated_by;
  /// The name of a `nat` that is a count; otherwise empty.
  std::string count_name;
};

struct Constructor {
  std::string name;
  Sort sort;
  std::vector<Field> fields;
};

struct Variable {
  std::string name;
  Kind kind;
};

/// The free variables of a term, outermost first.
using Scope = std::vector<Variable>;

/// The variables of `scope` that `part` keeps.
[[nodiscard]] Scope select(const Scope& scope, Thinning part);

/// The sorts and constructors of a language (the paper's `Desc`).
class Syntax {
public:
  /// `sort tm = app(tm, tm) | lam([tm]tm)`, which has a notation of its own.
  [[nodiscard]] static const Syntax& lambda();
  [[nodiscard]] bool is_lambda() const { return first_label_ == Label::app; }

  static constexpr std::size_t most_constructors = 65'000;
  Sort add_sort(std::string name);
  void add_constructor(Constructor constructor);

  [[nodiscard]] std::optional<Sort> find_sort(std::string_view name) const;
  [[nodiscard]] std::optional<Label> find_constructor(std::string_view name) const;

  [[nodiscard]] const std::vector<std::string>& sort_names() const { return sort_names_; }
  [[nodiscard]] const std::string& name(Sort sort) const {
    return sort_names_[static_cast<std::size_t>(sort)];
  }
  /// The sort of all terms, where there is just one.
  [[nodiscard]] std::optional<Sort> only_sort() const;

  [[nodiscard]] const std::vector<Constructor>& constructors() const { return constructors_; }
  /// Among `constructors()`.
  [[nodiscard]] std::size_t place_of(Label label) const {
    return static_cast<std::size_t>(label) - static_cast<std::size_t>(first_label_);
  }
  [[nodiscard]] const Constructor& constructor(Label label) const {
    return constructors_[place_of(label)];
  }

  /// As users write them: `[tm, ty]tm`, and `tuple(n: nat, tm^n)`.
  [[nodiscard]] std::string text(const Kind& kind) const;
  [[nodiscard]] std::string text(const Constructor& constructor) const;

private:
  [[nodiscard]] std::string text(const std::vector<Field>& fields, const Constructor& owner) const;

  Label first_label_ = Label::first_described;
  std::vector<std::string> sort_names_{"int", "nat", "string"};
  std::vector<Constructor> constructors_;
  std::map<std::string, Label, std::less<>> labels_;
};

/// Steps through the arguments that a constructor takes, which depend on the counts among them.
class FieldCursor {
public:
  explicit FieldCursor(const Constructor& constructor) : constructor_(&constructor) {}

  [[nodiscard]] const Constructor& constructor() const { return *constructor_; }
  [[nodiscard]] bool at_end() const { return position_ == constructor_->fields.size(); }
  [[nodiscard]] const Field& field() const { return constructor_->fields[position_]; }
  [[nodiscard]] bool has_counts() const { return !counts_.empty(); }

  /// How many variables the next argument binds.
  [[nodiscard]] std::uint64_t binds() const;
  /// How many arguments are still to come, if every count yet unseen is 0.
  [[nodiscard]] std::uint64_t remaining() const;
  /// The next argument's kind. Throws Failure if the counts make it absurdly large.
  [[nodiscard]] Kind kind() const;

  /// Passes one argument. `value` matters only where that argument is a count.
  void advance(std::uint64_t value = 0);

private:
  [[nodiscard]] std::uint64_t copies(const Field& field) const;
  [[nodiscard]] Kind expand(const Field& field, std::uint64_t& room) const;

  const Constructor* constructor_;
  std::size_t position_ = 0;
  std::uint64_t copies_passed_ = 0;
  std::vector<std::uint64_t> counts_;
};

/// The largest count, and the most parts that one kind may have.
constexpr std::uint64_t largest_count = 1'000'000;

} // namespace codb
