#include "app/commands/diff/inventory.hpp"

#include "base/text.hpp"

namespace codb {
namespace {

/// What every input starts with belongs to neither side.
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

/// Such a file is what a normaliser leaves, so it is no news that the other has more.
bool holds_only_results(const DiffSide& side) {
  return (side.input().is_from_folder || side.is_golden()) && side.assertions().empty() &&
         side.definitions().own().empty();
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

std::string uncompared_differences(const DiffSide& left, const DiffSide& right,
                                   bool definitions_are_compared) {
  if (holds_only_results(left) || holds_only_results(right)) return "";
  const std::size_t definitions =
      definitions_are_compared ? 0 : unused_definitions_that_differ(left, right);
  const std::size_t assertions = assertions_that_differ(left, right);
  if (definitions + assertions == 0) return "";
  const auto listed = [&](const std::string& of_definitions, const std::string& of_assertions) {
    return join(definitions > 0 ? of_definitions : "",
                definitions > 0 && assertions > 0 ? " and " : "",
                assertions > 0 ? of_assertions : "");
  };
  const bool is_one = definitions + assertions == 1;
  return join(listed(counted(definitions, "unused definition"), counted(assertions, "assertion")),
              is_one ? " differs" : " differ", " in text from ", right.input().name, ", but ",
              is_one ? "was" : "were", " not compared; ",
              listed("use --definitions", "run 'codb check'"));
}

} // namespace codb
