#include "read/resolve/names_used.hpp"

#include "read/resolve/linker.hpp"

namespace codb {

NamesUsed names_used_by(const Fragment& fragment, const Definitions& definitions) {
  NamesUsed used;
  Fragment meanings;
  std::unordered_set<const Definition*> seen;
  std::unordered_set<std::uint32_t> seen_numerals;
  std::deque<const Fragment*> waiting{&fragment};
  const auto note_numeral = [&](DeBruijn::Step step) {
    std::string digits = std::to_string(step.operand);
    if (!seen_numerals.insert(step.operand).second || definitions.find(digits) != nullptr) return;
    used.names.push_back(std::move(digits));
    meanings.terms.steps.push_back(step);
  };
  const auto note_definition = [&](const Definition* definition) {
    if (!seen.insert(definition).second) return;
    if (!definition->is_built_in) waiting.push_back(&definition->body);
    if (!definition->is_closed || definitions.find(definition->name) != definition) return;
    used.names.push_back(definition->name);
    meanings.terms.add(DeBruijn::Op::defined, static_cast<std::uint32_t>(meanings.uses.size()));
    meanings.uses.push_back(definition);
  };
  for (; !waiting.empty(); waiting.pop_front()) {
    const Fragment& body = *waiting.front();
    for (const DeBruijn::Step step : body.terms.steps) {
      if (step.is_numeral()) note_numeral(step);
      else if (step.op == DeBruijn::Op::defined) note_definition(body.uses[step.operand]);
    }
  }
  used.terms = link(std::move(meanings), false, {}).terms;
  return used;
}

} // namespace codb
