#pragma once

#include "read/competition/written_system.hpp"

#include <unordered_set>

// What the first-order formats share. Such a system is read as a higher-order one that makes no use
// of its freedom: where it has no sorts, a function of arity 2 has the type `o -> o -> o`.
namespace codb::competition {

/// What a file may ask for that changes the rewrite relation. To pass over one would be to answer
/// for another system.
enum class Extension : std::uint8_t {
  conditions,
  theory,
  strategy,
  context_sensitivity,
  relative_rules,
  constraints,
  probabilities,
  start_terms,
  several_systems,
};

/// Throws SyntaxError.
[[noreturn]] void refuse_extension(Extension extension, Span span);
/// Throws SyntaxError if `word` is the section, format or attribute of an extension, such as
/// `THEORY`, `ETRS` or `:theory`.
void refuse_if_extension(std::string_view word, Offset offset);

/// Gives the functions of a first-order system their types, and checks its rules. All but the
/// constructor throw SyntaxError.
class FirstOrderSystem {
public:
  using Names = std::unordered_set<std::string_view>;

  explicit FirstOrderSystem(WrittenSystem& system) : system_(system) {}

  /// The type of an unsorted function whose arity is written as `digits`.
  [[nodiscard]] WrittenSystem::Place type_of_arity(std::string_view digits, Offset offset);
  /// Declares each name in the rules that is not in `variables`, with the arity of its first use.
  void declare_all_but(const Names& variables);
  /// Each function must have all its arguments, no variable may have any, and no left side may be a
  /// variable. Every name that is no function is a variable.
  void check() const;

private:
  [[nodiscard]] WrittenSystem::Place type_of_arity(std::size_t arity, Offset offset);
  /// For each part, how many arguments it is applied to.
  [[nodiscard]] Buffer<std::uint32_t> count_arguments() const;
  [[nodiscard]] std::size_t arity_of(WrittenSystem::Place type) const;

  WrittenSystem& system_;
  std::vector<WrittenSystem::Place> unsorted_types_; ///< by arity
};

} // namespace codb::competition
