#include "read/competition/first_order.hpp"

#include "base/text.hpp"

#include <array>
#include <charconv>
#include <unordered_map>

namespace codb::competition {
namespace {

constexpr std::size_t largest_written_arity = 10'000;

std::string_view plural_of(Extension extension) {
  switch (extension) {
  case Extension::conditions: return "rules with conditions";
  case Extension::theory: return "rules modulo an equational theory";
  case Extension::strategy: return "rules under a strategy";
  case Extension::context_sensitivity: return "context-sensitive rules";
  case Extension::relative_rules: return "relative rules and costs";
  case Extension::constraints: return "rules with logical constraints";
  case Extension::probabilities: return "probabilistic rules";
  case Extension::start_terms: return "restrictions on start terms";
  case Extension::several_systems: return "problems about several systems";
  }
  return {};
}

[[noreturn]] void refuse_extension_named(Extension extension, Span span, const std::string& by) {
  throw SyntaxError(Code::bad_rule, span,
                    join(plural_of(extension), by,
                         " are not supported in this format; expected a plain rewrite system"));
}

} // namespace

void refuse_extension(Extension extension, Span span) {
  refuse_extension_named(extension, span, "");
}

void refuse_if_extension(std::string_view word, Offset offset) {
  using enum Extension;
  static constexpr auto words = std::to_array<std::pair<std::string_view, Extension>>({
      {"CONDITIONTYPE", conditions},
      {"CTRS", conditions},
      {"CSCTRS", conditions},
      {"THEORY", theory},
      {"EQUATIONS", theory},
      {"ETRS", theory},
      {":theory", theory},
      {"STRATEGY", strategy},
      {"CONTEXTSENSITIVE", context_sensitivity},
      {"REPLACEMENT-MAP", context_sensitivity},
      {"CSTRS", context_sensitivity},
      {":replacement-map", context_sensitivity},
      {":cost", relative_rules},
      {"LCTRS", constraints},
      {":guard", constraints},
      {"PTRS", probabilities},
      {"STARTTERM", start_terms},
      {":number", several_systems},
      {":index", several_systems},
  });
  for (const auto& [known, extension] : words) {
    if (known != word) continue;
    refuse_extension_named(extension, {offset, static_cast<std::uint32_t>(word.size())},
                           join(" (", word, ")"));
  }
}

WrittenSystem::Place FirstOrderSystem::type_of_arity(std::string_view digits, Offset offset) {
  std::size_t arity = SIZE_MAX; // stays so if the number is too large
  std::from_chars(digits.data(), digits.data() + digits.size(), arity);
  return type_of_arity(arity, offset);
}

WrittenSystem::Place FirstOrderSystem::type_of_arity(std::size_t arity, Offset offset) {
  using Form = WrittenSystem::Part::Form;
  if (arity > largest_written_arity) {
    throw SyntaxError(Code::size_limit, {offset},
                      join("arity limit of ", largest_written_arity, " reached"));
  }
  if (unsorted_types_.empty()) unsorted_types_.push_back(system_.add({Form::sort, offset, "o"}));
  while (unsorted_types_.size() <= arity) {
    unsorted_types_.push_back(
        system_.add({Form::arrow, offset, {}, unsorted_types_.front(), unsorted_types_.back()}));
  }
  return unsorted_types_[arity];
}

Buffer<std::uint32_t> FirstOrderSystem::count_arguments() const {
  Buffer<std::uint32_t> arguments(system_.parts.size(), 0);
  for (std::size_t at = system_.parts.size(); at-- > 0;) {
    const WrittenSystem::Part& part = system_.parts[at];
    if (part.form == WrittenSystem::Part::Form::application)
      arguments[part.first] = arguments[at] + 1;
  }
  return arguments;
}

std::size_t FirstOrderSystem::arity_of(WrittenSystem::Place type) const {
  using Form = WrittenSystem::Part::Form;
  std::size_t arity = 0;
  for (; system_.parts[type].form == Form::arrow; type = system_.parts[type].second, ++arity) {
    const WrittenSystem::Part& from = system_.parts[system_.parts[type].first];
    if (from.form == Form::sort) continue;
    throw SyntaxError(Code::wrong_sort, {from.offset},
                      "expected a sort: in a first-order system no argument is a function");
  }
  return arity;
}

void FirstOrderSystem::declare_all_but(const Names& variables) {
  const Buffer<std::uint32_t> arguments = count_arguments();
  Names known = variables;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const WrittenSystem::Part use = system_.parts[at];
    if (use.form != WrittenSystem::Part::Form::name || !known.insert(use.name).second) continue;
    system_.functions.push_back({use.name, use.offset, type_of_arity(arguments[at], use.offset)});
  }
}

void FirstOrderSystem::check() const {
  using Form = WrittenSystem::Part::Form;
  std::unordered_map<std::string_view, std::size_t> arities;
  for (const WrittenSystem::Declaration& function : system_.functions)
    arities.emplace(function.name, arity_of(function.type));

  const Buffer<std::uint32_t> arguments = count_arguments();
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const WrittenSystem::Part& use = system_.parts[at];
    if (use.form != Form::name) continue;
    const auto function = arities.find(use.name);
    const bool is_variable = function == arities.end();
    if (arguments[at] == (is_variable ? 0 : function->second)) continue;
    throw SyntaxError(Code::wrong_arity, {use.offset},
                      is_variable
                          ? join(quote(use.name), " is a variable, so it takes no arguments")
                          : join(quote(use.name), " takes ", counted(function->second, "argument"),
                                 ", but has ", arguments[at], " here"));
  }
  for (const WrittenSystem::Sides sides : system_.rules) {
    const WrittenSystem::Part& left = system_.parts[sides.left];
    if (left.form != Form::name || arities.contains(left.name)) continue;
    throw SyntaxError(
        Code::bad_rule, {left.offset},
        join("the left side is the variable ", quote(left.name), "; expected a function there"));
  }
}

} // namespace codb::competition
