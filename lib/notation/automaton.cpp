#include "notation/automaton.hpp"

#include <algorithm>

namespace codb::notation {

Automaton::Automaton(const Grammar& grammar)
    : grammar_(grammar), terminals_(grammar.lexicon().terminals()), starts_(grammar.categories()) {
  static_cast<void>(state_of({})); // State::none, from which nothing leads on
}

State Automaton::start(Category category) {
  State& start = starts_[static_cast<std::size_t>(category)];
  if (start == State::none) start = state_of({.items = {}, .starts = category});
  return start;
}

State Automaton::state_of(Kernel kernel) {
  std::ranges::sort(kernel.items);
  const auto state = static_cast<State>(states_.size());
  const auto [known, is_new] = by_kernel_.try_emplace(std::move(kernel), state);
  if (!is_new) return known->second;

  StateFacts& facts =
      states_.emplace_back(StateFacts{&known->first, nullptr, {}, known->first.accepts});
  for (const auto [production, read] : facts.kernel->items) {
    if (read == grammar_.production(production).symbols.size())
      facts.completed.push_back(production);
  }
  facts.predicted = &predicted_by(awaited(state));
  moves_.resize(moves_.size() + terminals_);
  gotos_.resize(gotos_.size() + grammar_.nonterminals());
  return state;
}

std::vector<Symbol> Automaton::awaited(State state) const {
  const Kernel& kernel = *facts_of(state).kernel;
  std::vector<Symbol> symbols;
  if (kernel.starts) symbols.push_back(Symbol::hole(*kernel.starts));
  for (const auto [production, read] : kernel.items) {
    const std::vector<Symbol>& all = grammar_.production(production).symbols;
    if (read < all.size()) symbols.push_back(all[read]);
  }
  return symbols;
}

/// The closure of an item set. Many states await the same holes, so they share it.
const std::vector<ProductionId>& Automaton::predicted_by(std::vector<Symbol> holes) {
  std::erase_if(holes, [](const Symbol& symbol) { return !symbol.is_hole; });
  std::ranges::sort(holes);
  holes.erase(std::unique(holes.begin(), holes.end()), holes.end());
  const auto [known, is_new] = predictions_.try_emplace(holes);
  std::vector<ProductionId>& predicted = known->second;
  if (!is_new) return predicted;

  std::vector<bool> is_predicted(grammar_.productions().size());
  for (std::size_t next = 0; next < holes.size(); ++next) {
    const Symbol hole = holes[next];
    for (const ProductionId id : grammar_.productions_of(hole.category)) {
      const Production& production = grammar_.production(id);
      if (is_predicted[static_cast<std::size_t>(id)] || !grammar_.takes(hole, production.result))
        continue;
      is_predicted[static_cast<std::size_t>(id)] = true;
      predicted.push_back(id);
      const Symbol& first = production.symbols.front();
      if (first.is_hole && std::ranges::count(holes, first) == 0) holes.push_back(first);
    }
  }
  return predicted;
}

/// The items of `state` whose next symbol `takes` accepts, each moved past it.
Automaton::Kernel Automaton::advanced(State state, auto takes) const {
  const StateFacts& facts = facts_of(state);
  Kernel next;
  for (const auto [production, read] : facts.kernel->items) {
    const std::vector<Symbol>& symbols = grammar_.production(production).symbols;
    if (read < symbols.size() && takes(symbols[read])) next.items.push_back({production, read + 1});
  }
  for (const ProductionId production : *facts.predicted) {
    if (takes(grammar_.production(production).symbols.front()))
      next.items.push_back({production, 1});
  }
  next.accepts = facts.kernel->starts && takes(Symbol::hole(*facts.kernel->starts));
  return next;
}

Automaton::Moves Automaton::find_moves(State state, Terminal next) {
  Moves found{state_of(advanced(state, [&](const Symbol& symbol) { return symbol.takes(next); })),
              0};
  for (const ProductionId production : completed(state)) {
    if (grammar_.may_follow(grammar_.production(production).result, next) &&
        found.reductions++ == 0)
      found.reduction = production;
  }
  return moves_[place_of(state) * terminals_ + number_of(next)] = found;
}

State Automaton::find_goto(State state, Nonterminal read) {
  const State found =
      state_of(advanced(state, [&](const Symbol& symbol) { return grammar_.takes(symbol, read); }));
  return gotos_[place_of(state) * grammar_.nonterminals() + static_cast<std::size_t>(read)] = found;
}

std::vector<bool> Automaton::productions_in_conflict(std::size_t most_entries) {
  std::vector<bool> in_conflict(grammar_.productions().size());
  for (std::size_t at = 1; at < states_.size(); ++at) {
    if (moves_.size() > most_entries) {
      in_conflict.assign(in_conflict.size(), true);
      break;
    }
    const auto state = static_cast<State>(at);
    for (std::size_t read = 0; read < grammar_.nonterminals(); ++read)
      static_cast<void>(after(state, static_cast<Nonterminal>(read)));
    for (std::uint32_t next = 0; next < terminals_; ++next) {
      const Moves found = moves(state, Terminal{next});
      if (found.reductions + (found.shift == State::none ? 0 : 1) < 2) continue;
      for (const ProductionId production : completed(state))
        in_conflict[static_cast<std::size_t>(production)] = true;
      for (const Item& item : facts_of(found.shift).kernel->items)
        in_conflict[static_cast<std::size_t>(item.production)] = true;
    }
  }
  return in_conflict;
}

} // namespace codb::notation
