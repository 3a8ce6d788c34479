#include "notation/grammar.hpp"

#include <set>

// The usual FIRST and FOLLOW sets, each by iterating to a fixed point.
namespace codb::notation {
namespace {

/// Returns whether `to` has grown.
bool add_terminals(const std::vector<bool>& from, std::vector<bool>& to) {
  bool has_grown = false;
  for (std::size_t at = 0; at < from.size(); ++at) {
    if (from[at] && !to[at]) to[at] = has_grown = true;
  }
  return has_grown;
}

} // namespace

void Grammar::for_each_filler(const Symbol& hole, auto visit) {
  if (!hole.is_hole) return;
  for (const Nonterminal filler :
       nonterminals_by_category_[static_cast<std::size_t>(hole.category)]) {
    if (takes(hole, filler)) visit(nonterminals_[static_cast<std::size_t>(filler)]);
  }
}

/// Adds the terminals that `symbol` may start with, and returns whether any is new.
bool Grammar::add_starts(const Symbol& symbol, std::vector<bool>& terminals) {
  bool has_grown = false;
  for (const Terminal terminal : {symbol.terminal, symbol.other_terminal}) {
    if (symbol.takes(terminal) && !terminals[number_of(terminal)])
      terminals[number_of(terminal)] = has_grown = true;
  }
  for_each_filler(symbol, [&](const NonterminalFacts& filler) {
    has_grown = add_terminals(filler.first, terminals) || has_grown;
  });
  return has_grown;
}

void Grammar::find_first_sets() {
  for (NonterminalFacts& facts : nonterminals_) facts.first.resize(lexicon_.terminals());
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (const Production& production : productions_) {
      std::vector<bool>& first = nonterminals_[static_cast<std::size_t>(production.result)].first;
      has_grown = add_starts(production.symbols.front(), first) || has_grown;
    }
  }
}

void Grammar::find_follow_sets(Lexicon& lexicon) {
  for (NonterminalFacts& facts : nonterminals_) {
    facts.follow.resize(lexicon_.terminals());
    facts.follow[number_of(Terminal::end)] = true; // a text may be of any sort
  }
  // Many productions have the same two symbols in a row, and each such pair counts once.
  std::set<std::pair<Symbol, Symbol>> neighbours;
  std::set<std::pair<Symbol, Nonterminal>> endings;
  for (const Production& production : productions_) {
    const std::vector<Symbol>& symbols = production.symbols;
    for (std::size_t at = 1; at < symbols.size(); ++at) {
      if (symbols[at - 1].is_hole || symbols[at - 1].takes(Terminal::bare))
        neighbours.emplace(symbols[at - 1], symbols[at]);
    }
    if (symbols.back().is_hole || symbols.back().takes(Terminal::bare))
      endings.emplace(symbols.back(), production.result);
  }

  std::vector<bool> after_bare(lexicon_.terminals());
  for (const auto& pair : neighbours) {
    if (!pair.first.is_hole) add_starts(pair.second, after_bare);
    for_each_filler(pair.first,
                    [&](NonterminalFacts& filler) { add_starts(pair.second, filler.follow); });
  }
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (const auto& [last, result] : endings) {
      const std::vector<bool>& follow = facts_of(result).follow;
      if (!last.is_hole) add_terminals(follow, after_bare);
      for_each_filler(last, [&](NonterminalFacts& filler) {
        has_grown = add_terminals(follow, filler.follow) || has_grown;
      });
    }
  }
  // If a term may start with a bare string, as a call does, `n*f(x)` must not be a call of `n*f`.
  for (const NonterminalFacts& facts : nonterminals_) {
    if (may_start(facts.category, Terminal::bare)) add_terminals(facts.follow, after_bare);
  }
  for (std::uint32_t at = 0; at < after_bare.size(); ++at) {
    if (after_bare[at]) lexicon.note_after_bare(Terminal{at});
  }
}

/// Ranks go on rising only around a cycle.
void Grammar::find_ranks() {
  for (bool has_risen = true; has_risen && endless_ == nullptr;) {
    has_risen = false;
    for (const Production& production : productions_) {
      if (production.symbols.size() != 1) continue;
      std::uint32_t& rank = nonterminals_[static_cast<std::size_t>(production.result)].rank;
      for_each_filler(production.symbols.front(), [&](const NonterminalFacts& filler) {
        if (rank > filler.rank) return;
        rank = filler.rank + 1;
        has_risen = true;
        if (rank > nonterminals_.size() && production.notation != nullptr)
          endless_ = production.notation;
      });
    }
  }
}

} // namespace codb::notation
