#include "read/description/rule_scope.hpp"

#include "read/description/wildcards.hpp"
#include "read/parse/scanner.hpp"

#include <map>

namespace codb {

void RuleScope::update() {
  for (const auto& [symbol, span] : std::span(builder_.free_uses()).subspan(names_.size()))
    names_.push_back(symbol->name);
  bound_.resize(names_.size());
  has_kind_.resize(names_.size());
}

std::vector<std::size_t> RuleScope::uses_in(Steps steps) const {
  std::vector<std::size_t> uses;
  for (std::size_t at = steps.first; at < steps.end; ++at) {
    if (builder_.terms().steps[at].op == DeBruijn::Op::free) uses.push_back(at);
  }
  return uses;
}

std::optional<std::size_t> RuleScope::first_new_in(Steps steps) const {
  for (const std::size_t use : uses_in(steps)) {
    if (is_new(slot_at(use))) return use;
  }
  return std::nullopt;
}

std::uint32_t RuleScope::add(std::string name, Offset offset) {
  const std::uint32_t slot = builder_.add_unwritten("", offset);
  update();
  if (!name.empty()) names_[slot] = std::move(name);
  return slot;
}

std::uint32_t RuleScope::add_computed(Offset offset) {
  const std::uint32_t slot = add("", offset);
  bound_[slot].name = names_[slot];
  return slot;
}

void RuleScope::separate_wildcards(Steps steps, std::uint32_t first_own) {
  bool is_first = true;
  for (const std::size_t use : uses_in(steps)) {
    if (names_[slot_at(use)] != wildcard_name) continue;
    if (slot_at(use) >= first_own && std::exchange(is_first, false)) continue;
    slot_at(use) = add(std::string(wildcard_name), builder_.offset_of(use));
  }
}

std::vector<Level> RuleScope::bind(Steps steps) {
  std::vector<Level> levels;
  for (const std::size_t use : uses_in(steps)) {
    const std::uint32_t slot = slot_at(use);
    if (!is_new(slot)) continue;
    bound_[slot].name = names_[slot];
    levels.push_back(Level{slot});
  }
  unchecked_.push_back(steps);
  return levels;
}

void RuleScope::bind_datum(std::uint32_t slot, bool is_string) {
  bound_[slot] = {names_[slot], {{}, is_string ? Sort::string : Sort::integer}};
  has_kind_[slot] = true;
}

std::vector<Level> RuleScope::keep_local(Steps steps, std::uint32_t first_own) {
  std::vector<Level> levels;
  std::map<std::uint32_t, std::uint32_t> locals;
  for (const std::size_t use : uses_in(steps)) {
    const std::uint32_t slot = slot_at(use);
    if (!is_new(slot)) continue;
    const auto [local, is_first] = locals.try_emplace(slot, slot);
    if (is_first) {
      if (slot < first_own) local->second = add(names_[slot], builder_.offset_of(use));
      else builder_.free_uses()[slot].first->free_slot = Symbol::none;
      levels.push_back(Level{local->second});
    }
    slot_at(use) = local->second;
  }
  return levels;
}

const Scope& RuleScope::bound() {
  for (const Steps steps : std::exchange(unchecked_, {})) infer_kinds(steps);
  return bound_;
}

/// What binds a metavariable settles its kind, given those of the earlier ones.
void RuleScope::infer_kinds(Steps steps) {
  const std::vector<std::size_t> uses = uses_in(steps);
  std::map<std::uint32_t, std::uint32_t> places;
  std::vector<std::string> names;
  std::vector<DeclaredKind> declared;
  for (const bool wants_declared : {true, false}) {
    for (const std::size_t use : uses) {
      const std::uint32_t slot = slot_at(use);
      // A number that was calculated may yet prove to be an int or a nat.
      const bool is_declared = has_kind_[slot] && !is_data(bound_[slot].kind.result);
      if (is_declared != wants_declared || !places.try_emplace(slot, places.size()).second)
        continue;
      names.push_back(names_[slot]);
      if (is_declared) declared.emplace_back(bound_[slot].kind);
    }
  }
  const DeBruijn& all = builder_.terms();
  const auto own = std::span(all.steps).subspan(steps.first, steps.end - steps.first);
  DeBruijn part{{own.begin(), own.end()}, {}, {}, {}};
  for (auto& [op, operand] : part.steps) {
    if (op == DeBruijn::Op::free) operand = places[operand];
    if (op != DeBruijn::Op::datum) continue;
    part.data.push_back(all.data[operand]);
    operand = static_cast<std::uint32_t>(part.data.size() - 1);
  }
  try {
    const Scope found = check_kinds(syntax_, part, names, declared, Checking::rule);
    for (const auto& [slot, place] : places) {
      if (!has_kind_[slot]) bound_[slot].kind = found[place].kind;
      has_kind_[slot] = true;
    }
  } catch (const KindError& error) {
    throw SyntaxError({builder_.offset_of(steps.first + error.step())}, error);
  }
}

Scope RuleScope::kinds_in(const DeBruijn& terms) const {
  try {
    return check_kinds(syntax_, terms, names_, {}, Checking::rule);
  } catch (const KindError& error) {
    throw SyntaxError({builder_.offset_of(error.step())}, error);
  }
}

} // namespace codb
