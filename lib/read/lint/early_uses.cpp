#include "read/lint/early_uses.hpp"

#include "base/text.hpp"
#include "read/lint/mutual_recursion.hpp"

#include <algorithm>

namespace codb {
namespace {

Diagnostic used_too_early(const std::string& name, std::uint64_t line, const Location& location) {
  return Diagnostic::warning(Code::used_before_definition, location,
                             join(quote(name), " is used before its definition, on line ", line,
                                  ", where it is free; move the definition up"));
}

} // namespace

void EarlyUses::note_free(const std::string& name, std::uint64_t line) {
  if (room_ > 0 && first_lines_.try_emplace(name, line).second) --room_;
}

void EarlyUses::about_definition(const Definition& definition, const Location& location,
                                 std::vector<Diagnostic>& diagnostics) {
  const auto use = first_lines_.extract(definition.name);
  if (use.empty()) return;
  Diagnostic warning = used_too_early(definition.name, use.mapped(), location);
  if (const std::vector<std::string_view> group = group_with(definition); group.size() > 1) {
    warning.code = Code::mutual_recursion;
    warning.message = explain_mutual_recursion(group, join("on line ", use.mapped()));
    const std::unordered_set<std::string_view> members(group.begin(), group.end());
    std::erase_if(held_, [&](const auto& held) { return members.contains(held.first); });
  } else if (!definition.is_closed && !definition.is_broken) {
    held_.emplace_back(definition.name, std::move(warning));
    return;
  }
  diagnostics.insert(diagnostics.begin(), std::move(warning));
}

void EarlyUses::about_import(const Location& location, std::vector<Diagnostic>& diagnostics) {
  std::vector<std::string> now_defined;
  for (const auto& [name, line] : first_lines_) {
    if (definitions_.find(name) != nullptr) now_defined.push_back(name);
  }
  std::ranges::sort(now_defined);
  for (const std::string& name : now_defined) {
    diagnostics.insert(diagnostics.begin(),
                       used_too_early(name, first_lines_.extract(name).mapped(), location));
  }
}

std::vector<Diagnostic> EarlyUses::take_held_warnings() {
  std::vector<Diagnostic> warnings;
  for (auto& held : std::exchange(held_, {})) warnings.push_back(std::move(held.second));
  return warnings;
}

std::vector<std::string_view> EarlyUses::group_with(const Definition& definition) const {
  constexpr std::size_t most_mentions = 4000; // or a long file would take quadratic time
  std::vector<const Definition*> reached{&definition};
  std::unordered_map<const Definition*, std::size_t> places{{&definition, 0}};
  CallGraph calls;
  for (std::size_t mentions = 0; calls.size() < reached.size();) {
    const Fragment& body = reached[calls.size()]->body;
    std::vector<std::size_t>& called = calls.emplace_back();
    mentions += body.uses.size() + body.free_names.size();
    if (mentions > most_mentions) continue;
    const auto call = [&](const Definition* other) {
      if (other == nullptr || other->is_closed) return;
      const auto [place, is_new] = places.try_emplace(other, reached.size());
      if (is_new) reached.push_back(other);
      called.push_back(place->second);
    };
    std::ranges::for_each(body.uses, call);
    for (const std::string& name : body.free_names) call(definitions_.find(name));
  }
  std::vector<std::string_view> names;
  for (const std::size_t member : group_of(0, calls)) names.emplace_back(reached[member]->name);
  std::ranges::rotate(names, names.begin() + 1);
  return names;
}

} // namespace codb
