#include "read/competition/signature.hpp"

#include "base/fresh_name.hpp"
#include "grammar/lexical/signed_names.hpp"
#include "read/competition/text_parser.hpp"

#include <algorithm>

namespace codb {
namespace {

/// A name that terms can use: itself if possible, and otherwise with `=` as `_3D`, and so on.
std::string usable_name(std::string_view name) {
  std::string beyond_ascii(name);
  std::erase_if(beyond_ascii, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
  if (!unicode::find_misfit(beyond_ascii) && unicode::canonical_name(name) == name &&
      competition::starts_as<grammar::usable_name>(name)) {
    return std::string(name);
  }
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string respelt;
  for (const char byte : name) {
    const auto code = static_cast<unsigned char>(byte);
    if (code < 0x80 && std::isalnum(code) != 0) respelt += byte;
    else respelt += join('_', digits[code / 16U], digits[code % 16U]);
  }
  return respelt.empty() ? "_0" : respelt;
}

Field field_of(const Kind& kind) {
  Field field;
  field.result = kind.result;
  for (const Kind& parameter : kind.parameters) field.parameters.push_back(field_of(parameter));
  return field;
}

void check_signature_size(std::size_t count, Offset offset) {
  if (count < Syntax::most_constructors) return;
  throw SyntaxError(Code::size_limit, {offset},
                    join("description size limit: at most ", Syntax::most_constructors,
                         " sorts and as many constructors"));
}

} // namespace

Signature::Signature(const WrittenSystem& system, Syntax& syntax)
    : syntax_(syntax), types_(syntax), written_types_(system.parts.size(), TypeId{}) {
  using Form = WrittenSystem::Part::Form;
  for (std::size_t at = 0; at < system.parts.size(); ++at) {
    const WrittenSystem::Part& part = system.parts[at];
    if (part.form == Form::sort) {
      written_types_[at] = types_.base(sort_named(part.name, part.offset));
    } else if (part.form == Form::arrow) {
      written_types_[at] = types_.arrow(type_at(part.first), type_at(part.second));
    }
  }
  if (syntax.sort_names().size() == static_cast<std::size_t>(Sort::first_of_terms))
    syntax.add_sort("o");
  for (const auto& declaration : system.functions) add_function(declaration);
  if (!system.variables) return;
  for (const auto& declaration : *system.variables) {
    if (const Function* function = find_function(declaration.name))
      add_namesake(*function, declaration);
    variables_[declaration.name].push_back(declaration);
  }
}

Sort Signature::sort_named(std::string_view name, Offset offset) {
  if (const auto found = sorts_.find(name); found != sorts_.end()) return found->second;
  check_signature_size(syntax_.sort_names().size(), offset);
  const auto is_taken = [&](const std::string& candidate) {
    const std::optional<Sort> sort = syntax_.find_sort(candidate);
    return sort && !is_data(*sort) &&
           std::ranges::any_of(sorts_, [&](const auto& other) { return other.second == *sort; });
  };
  std::string usable = primed(usable_name(name), is_taken);
  const std::optional<Sort> known = syntax_.find_sort(usable);
  return sorts_[name] = known && !is_data(*known) ? *known : syntax_.add_sort(std::move(usable));
}

void Signature::add_function(const WrittenSystem::Declaration& declaration) {
  const auto [name, offset, written_type] = declaration;
  const TypeId type = type_at(written_type);
  if (const Function* earlier = find_function(name)) {
    if (types_.equate(earlier->type, type)) return;
    throw SyntaxError(Code::duplicate_name, {offset},
                      join("duplicate function ", quote(name), ", with another type"));
  }
  std::string usable = primed(usable_name(name), [&](const std::string& candidate) {
    return candidate != name && syntax_.find_constructor(candidate).has_value();
  });
  if (syntax_.find_constructor(usable))
    throw SyntaxError(Code::duplicate_name, {offset}, "duplicate constructor " + quote(name));
  check_signature_size(syntax_.constructors().size(), offset);
  const auto label = static_cast<Label>(static_cast<std::size_t>(Label::first_described) +
                                        syntax_.constructors().size());
  Field field = field_of(types_.kind_of(type, offset));
  syntax_.add_constructor({std::move(usable), field.result, std::move(field.parameters)});
  functions_.emplace(name, Function{label, type});
}

void Signature::add_namesake(const Function& function, const WrittenSystem::Declaration& variable) {
  const auto arity_of = [&](TypeId type) {
    return types_.kind_of(type, variable.offset).parameters.size();
  };
  std::size_t& arity = namesake_arities_[variable.name];
  arity = std::max(arity, arity_of(type_at(variable.type)));
  if (arity < arity_of(function.type)) return;
  throw SyntaxError(Code::duplicate_name, {variable.offset},
                    quote(variable.name) + " is declared as a function and as a variable, and " +
                        "the number of arguments cannot tell them apart");
}

std::optional<bool> Signature::is_function_with(std::string_view name,
                                                std::size_t arguments) const {
  const auto found = namesake_arities_.find(name);
  if (found == namesake_arities_.end()) return std::nullopt;
  return arguments > found->second;
}

const Signature::Function* Signature::find_function(std::string_view name) const {
  const auto found = functions_.find(name);
  return found == functions_.end() ? nullptr : &found->second;
}

std::optional<TypeId> Signature::find_variable(std::string_view name, Offset use) const {
  const auto found = variables_.find(name);
  if (found == variables_.end()) return std::nullopt;
  const auto& all = found->second;
  const auto later = std::ranges::upper_bound(all, use, {}, &WrittenSystem::Declaration::offset);
  return type_at((later == all.begin() ? later : later - 1)->type);
}

} // namespace codb
