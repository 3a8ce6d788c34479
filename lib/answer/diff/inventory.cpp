#include "answer/diff/inventory.hpp"

#include "base/text.hpp"

namespace codb {
namespace {

/// The session's definitions belong to neither side.
const Definition* own_definition(const DiffSide& side, const std::string& name) {
  const Definition* found = side.definitions().find(name);
  return found == side.definitions().outer()->find(name) ? nullptr : found;
}

std::size_t unused_definitions_that_differ(const DiffSide& left, const DiffSide& right) {
  const auto is_unused = [](const DiffSide& side, const Definition* definition) {
    return definition != nullptr && !side.definitions().is_used(*definition);
  };
  std::size_t count = 0;
  for (const auto& [one, other] : definition_pairs(left, right)) {
    const bool is_alike =
        one != nullptr && other != nullptr && wording_of(one->body) == wording_of(other->body);
    if (!is_alike && (is_unused(left, one) || is_unused(right, other))) ++count;
  }
  return count;
}

/// One that was changed is missing from each side, and counts once.
std::size_t assertions_that_differ(const DiffSide& left, const DiffSide& right) {
  std::vector<DiffSide::Assertions::value_type> common;
  std::ranges::set_intersection(left.assertions(), right.assertions(), std::back_inserter(common));
  return std::max(left.assertions().size(), right.assertions().size()) - common.size();
}

/// A file of stored results has no definitions or assertions, so their lack is worth no warning.
bool holds_only_results(const DiffSide& side) {
  return (side.input().is_from_folder || side.is_golden()) && side.assertions().empty() &&
         side.definitions().own().empty();
}

Advice advice_on_uncompared(bool has_definitions, bool has_assertions) {
  if (!has_assertions) return Advice::compare_definitions;
  return has_definitions ? Advice::compare_definitions_and_check : Advice::check_assertions;
}

} // namespace

std::vector<DefinitionPair> definition_pairs(const DiffSide& left, const DiffSide& right) {
  std::vector<DefinitionPair> pairs;
  for (const Definition* definition : left.definitions().own()) {
    pairs.push_back({definition, own_definition(right, definition->name)});
  }
  for (const Definition* definition : right.definitions().own()) {
    if (own_definition(left, definition->name) == nullptr) pairs.push_back({nullptr, definition});
  }
  return pairs;
}

Message uncompared_differences(const DiffSide& left, const DiffSide& right,
                               bool definitions_are_compared) {
  if (holds_only_results(left) || holds_only_results(right)) return "";
  const std::size_t definitions =
      definitions_are_compared ? 0 : unused_definitions_that_differ(left, right);
  const std::size_t assertions = assertions_that_differ(left, right);
  if (definitions + assertions == 0) return "";
  const bool has_both = definitions > 0 && assertions > 0;
  const bool is_one = definitions + assertions == 1;
  return join(definitions > 0 ? counted(definitions, "unused definition") : "",
              has_both ? " and " : "", assertions > 0 ? counted(assertions, "assertion") : "",
              is_one ? " differs" : " differ", " in text from ", right.input().name, ", but ",
              is_one ? "was" : "were", " not compared",
              advice_on_uncompared(definitions > 0, assertions > 0));
}

} // namespace codb
