#pragma once

#include "notation/grammar.hpp"

#include <map>

namespace codb::notation {

enum class State : std::uint32_t { none };

/// The SLR table of a grammar, filled in as the parser asks for it. So a syntax with thousands of
/// constructors costs only as much as its texts use. An entry may allow several moves.
class Automaton {
public:
  explicit Automaton(const Grammar& grammar);

  /// What may be done in a state, given the next terminal.
  struct Moves {
    static constexpr std::uint32_t not_known_yet = UINT32_MAX;

    State shift = State::none;
    std::uint32_t reductions = not_known_yet; ///< how many
    ProductionId reduction{};                 ///< the first of them

    [[nodiscard]] bool are_none() const { return shift == State::none && reductions == 0; }
  };

  [[nodiscard]] const Grammar& grammar() const { return grammar_; }
  /// Where the parser starts, for a text of this category.
  [[nodiscard]] State start(Category category);
  /// Whether a whole text has been read, if it ends here.
  [[nodiscard]] bool accepts(State state) const { return facts_of(state).accepts; }

  [[nodiscard]] Moves moves(State state, Terminal next) {
    const Moves known = moves_[place_of(state) * terminals_ + number_of(next)];
    return known.reductions != Moves::not_known_yet ? known : find_moves(state, next);
  }
  /// The state above `state` once this has been read.
  [[nodiscard]] State after(State state, Nonterminal read) {
    const State known =
        gotos_[place_of(state) * grammar_.nonterminals() + static_cast<std::size_t>(read)];
    return known != State::none ? known : find_goto(state, read);
  }
  /// The productions that have been read to their end. Each is a reduction where the next terminal
  /// may follow it.
  [[nodiscard]] const std::vector<ProductionId>& completed(State state) const {
    return facts_of(state).completed;
  }
  /// The symbols that would go on with what has been begun, without the productions that they
  /// start.
  [[nodiscard]] std::vector<Symbol> awaited(State state) const;

  /// For each production, whether it is among several moves that some state allows. If none is, the
  /// grammar is unambiguous for the starts asked for so far. If the table would have more than
  /// `most_entries`, it says so of all.
  [[nodiscard]] std::vector<bool> productions_in_conflict(std::size_t most_entries);

private:
  /// A production, and how many of its symbols have been read.
  struct Item {
    ProductionId production;
    std::uint32_t read;
    friend auto operator<=>(const Item&, const Item&) = default;
  };
  /// A state is known by its kernel: the items that have begun. The start and the end of the whole
  /// text are no items, so they stand beside those.
  struct Kernel {
    std::vector<Item> items;
    std::optional<Category> starts{};
    bool accepts = false;
    // NOLINTNEXTLINE(*-bool-conversion): it is in what the compiler generates
    friend auto operator<=>(const Kernel&, const Kernel&) = default;
  };
  struct StateFacts {
    const Kernel* kernel;
    const std::vector<ProductionId>* predicted; ///< those that may begin here
    std::vector<ProductionId> completed;
    bool accepts;
  };

  [[nodiscard]] static std::size_t place_of(State state) { return static_cast<std::size_t>(state); }
  [[nodiscard]] const StateFacts& facts_of(State state) const { return states_[place_of(state)]; }
  [[nodiscard]] State state_of(Kernel kernel);
  [[nodiscard]] const std::vector<ProductionId>& predicted_by(std::vector<Symbol> holes);
  [[nodiscard]] Kernel advanced(State state, auto takes) const;
  [[nodiscard, gnu::noinline]] Moves find_moves(State state, Terminal next);
  [[nodiscard, gnu::noinline]] State find_goto(State state, Nonterminal read);

  const Grammar& grammar_;
  std::size_t terminals_;
  std::vector<StateFacts> states_;
  std::map<Kernel, State> by_kernel_;
  std::map<std::vector<Symbol>, std::vector<ProductionId>> predictions_;
  std::vector<State> starts_; ///< by category
  std::vector<Moves> moves_;  ///< by state, then by terminal
  std::vector<State> gotos_;  ///< by state, then by nonterminal
};

} // namespace codb::notation
