#include "read/description/misspelling.hpp"

#include "base/text.hpp"

#include <algorithm>

namespace codb {
namespace {

/// One character is added, dropped or changed, or two neighbours are swapped.
bool is_one_edit_apart(std::string_view one, std::string_view other) {
  auto shared = static_cast<std::size_t>(std::ranges::mismatch(one, other).in1 - one.begin());
  while (shared > 0 && shared < one.size() && is_continuation_byte(one[shared])) --shared;
  one.remove_prefix(shared);
  other.remove_prefix(shared);
  while (!one.empty() && !other.empty() && one.back() == other.back()) {
    one.remove_suffix(1);
    other.remove_suffix(1);
  }
  if (length_in_characters(one) <= 1 && length_in_characters(other) <= 1) return true;
  return one.size() == 2 && other.size() == 2 && one[0] == other[1] && one[1] == other[0];
}

} // namespace

const Constructor* constant_meant_by(const Variable& metavariable, const Syntax& syntax) {
  constexpr std::size_t shortest_name = 3;
  const auto& [name, kind] = metavariable;
  if (length_in_characters(name) < shortest_name || !kind.parameters.empty()) return nullptr;
  for (const Constructor& constructor : syntax.constructors()) {
    const bool is_constant = constructor.sort == kind.result && constructor.fields.empty();
    if (is_constant && is_one_edit_apart(name, constructor.name)) return &constructor;
  }
  return nullptr;
}

std::string misspelling_of(const Variable& metavariable, const Constructor& meant) {
  return join(quote(metavariable.name), " is a metavariable, and matches anything; ",
              "did you mean the constant ", quote(meant.name), '?');
}

bool may_be_misspelling(std::string_view name, std::string_view meant) {
  return std::max(length_in_characters(name), length_in_characters(meant)) > 1 &&
         is_one_edit_apart(name, meant);
}

} // namespace codb
