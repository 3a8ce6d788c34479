#include "read/lint/would_be_definitions.hpp"

#include "base/text.hpp"
#include "read/source/unicode.hpp"

#include <algorithm>

namespace codb {
namespace {

/// `x`, `y1`, `α'`; but not `K` or `id`.
bool is_named_as_variable(std::string_view name) {
  return (name.front() < 'A' || name.front() > 'Z') && unicode::letters_of(name).size() == 1;
}

/// Whether the steps are those of `name x y`, with distinct free names.
bool is_definition_head(std::span<const DeBruijn::Step> steps) {
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const bool is_name = at == 0 || at % 2 == 1;
    if (steps[at].op != (is_name ? DeBruijn::Op::free : DeBruijn::Op::apply)) return false;
    if (is_name && steps[at].operand != (at + 1) / 2) return false;
  }
  return !steps.empty();
}

} // namespace

void WouldBeDefinitions::note_assertion(const Fragment& sides, std::size_t left_steps,
                                        std::uint64_t line) {
  const std::span<const DeBruijn::Step> steps = sides.terms.steps;
  if (left_steps >= steps.size() || !is_definition_head(steps.first(left_steps))) return;
  const auto right = steps.subspan(left_steps);
  const auto is_self = [](auto step) { return step.op == DeBruijn::Op::free && step.operand == 0; };
  if (is_self(right.front())) return; // `f x != f y`
  const std::size_t names_on_left = (left_steps + 1) / 2;
  const bool is_like_value =
      right.back().op == DeBruijn::Op::lambda ||
      (sides.free_names.size() == names_on_left && std::ranges::none_of(right, is_self));
  const std::string& name = sides.free_names.front();
  const bool is_variable = is_named_as_variable(name);
  if (is_like_value || !is_variable)
    note(name, {line, "an assertion", is_like_value && !is_variable});
}

void WouldBeDefinitions::note_signature(std::string_view text, std::uint64_t line) {
  const std::size_t type = text.find_first_not_of(" (", text.find("::") + 2);
  const std::string_view rest = text.substr(std::min(type, text.size()));
  if (!rest.starts_with('=') && !rest.starts_with('\\') && !rest.starts_with("λ")) return;
  note(unicode::canonical_name(text.substr(0, text.find_first_of(" \t:"))),
       {line, "a type signature", true});
}

void WouldBeDefinitions::note(std::string name, const Attempt& attempt) {
  constexpr std::size_t most_noted = 100;
  if (changes_ < most_noted && by_name_.try_emplace(std::move(name), attempt).second) ++changes_;
}

void WouldBeDefinitions::warn_of_uses(Builder& builder, bool is_assertion) {
  if (builder.is_declared()) return;
  for (const auto& [symbol, span] : builder.free_uses()) {
    const auto found = by_name_.find(symbol->name);
    if (found == by_name_.end() || (is_assertion && !found->second.is_plain)) continue;
    builder.linter().warn(Code::suspicious_name, span,
                          join(quote(symbol->name), " is free: line ", found->second.line, " is ",
                               found->second.what,
                               ", which defines nothing; a definition has '=' or ':='"));
    by_name_.erase(found);
    ++changes_;
  }
}

} // namespace codb
