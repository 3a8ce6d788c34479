#pragma once

#include "read/competition/type_table.hpp"
#include "read/competition/written_system.hpp"

#include <unordered_map>

namespace codb {

/// The declarations of a written system, as sorts and constructors of a syntax.
class Signature {
public:
  struct Function {
    Label label;
    TypeId type;
  };

  /// Adds to `syntax`, and shares the sorts that it has. Throws SyntaxError.
  Signature(const WrittenSystem& system, Syntax& syntax);

  [[nodiscard]] TypeTable& types() { return types_; }
  [[nodiscard]] TypeId type_at(WrittenSystem::Place place) const { return written_types_[place]; }

  [[nodiscard]] const Function* find_function(std::string_view name) const;
  /// By the last declaration before `use`, or else the first.
  [[nodiscard]] std::optional<TypeId> find_variable(std::string_view name, Offset use) const;
  /// For a name that is declared both ways, as Lambdapi's `A` is in `\A. A(f, A)`: whether so many
  /// arguments are more than the variable takes.
  [[nodiscard]] std::optional<bool> is_function_with(std::string_view name,
                                                     std::size_t arguments) const;

private:
  [[nodiscard]] Sort sort_named(std::string_view name, Offset offset);
  void add_function(const WrittenSystem::Declaration& declaration);
  void add_namesake(const Function& function, const WrittenSystem::Declaration& variable);

  Syntax& syntax_;
  TypeTable types_;
  Buffer<TypeId> written_types_;
  std::unordered_map<std::string_view, Sort> sorts_;
  std::unordered_map<std::string_view, Function> functions_;
  std::unordered_map<std::string_view, std::vector<WrittenSystem::Declaration>> variables_;
  /// For each variable that has a function's name, the most arguments that it takes.
  std::unordered_map<std::string_view, std::size_t> namesake_arities_;
};

} // namespace codb
