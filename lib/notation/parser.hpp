#pragma once

#include "notation/automaton.hpp"
#include "notation/parse_tree.hpp"

namespace codb::notation {

/// Parses a term that is given to it a token at a time, with no recursion.
///
/// It is an LR parser that follows every move where its table allows several (Tomita's GLR). Users'
/// notations often need that: in `(x : A) -> B`, only the arrow shows that `x` is a binder and not
/// a term with its type. The stacks then share their common parts, and those that prove wrong die
/// out. While there is just one, which is nearly always, it is a plain LR parser.
class Parser {
public:
  explicit Parser(const Grammar& grammar)
      : grammar_(grammar), automaton_(grammar), tree_(grammar.syntax()) {}

  /// Forgets any earlier text.
  void start(Category category);

  /// Gives back the memory of a large text. `start` must follow.
  void free_text();

  [[nodiscard]] Expecting expecting() {
    return {may_take(Terminal::number), may_take(Terminal::bare)};
  }
  /// False, and nothing changes, if no term goes on with this token. It starts at `offset`.
  [[nodiscard]] bool take(const Token& token, std::uint32_t offset);
  /// Some tokens in a row.
  struct Run {
    std::uint32_t length = 0;
    std::int64_t bracket_balance = 0;
  };
  /// A fast path for `take`. From the start of `text`, it takes simple tokens with at most a space
  /// before each, for as long as there is just one move to make.
  [[nodiscard]] Run take_simple_run(std::string_view text, std::uint32_t offset);
  /// The tree, if the tokens so far are a whole term. More may still be given afterwards.
  [[nodiscard]] TreeId finish();

  /// For a message: the terminals that `take` would accept now.
  [[nodiscard]] std::vector<Terminal> acceptable();
  /// The hole that must be filled next, unless the text so far could end some production.
  [[nodiscard]] std::optional<Symbol> awaited_hole();

  [[nodiscard]] const ParseTree& tree() const { return tree_; }
  [[nodiscard]] Automaton& automaton() { return automaton_; }

private:
  enum class CellId : std::uint32_t { none = UINT32_MAX };

  /// One cell of a stack. Stacks that have come to the same state go on as one, so several cells
  /// may be chained as alternatives, each with its own way down.
  struct Cell {
    State state;
    CellId below;
    CellId alternative;
    TreeId tree;
    std::uint32_t start;
    std::uint32_t penalty; ///< of `tree`
  };
  /// A cell that a reduction has made, and that may yet be given a better tree.
  struct Pending {
    CellId cell;
    std::uint32_t rank;
  };

  [[nodiscard]] Cell& at(CellId id) { return cells_[static_cast<std::size_t>(id)]; }
  CellId add(const Cell& cell) {
    cells_.push(cell);
    return static_cast<CellId>(cells_.size() - 1);
  }
  [[nodiscard]] bool may_take(Terminal terminal);
  [[nodiscard]] TreeId leaf_for(Terminal terminal, std::uint32_t length, std::uint32_t offset);

  enum class Progress : std::uint8_t { taken, refused, needs_all_moves };
  [[nodiscard, gnu::always_inline]] inline Progress
  take_by_one_stack(Terminal terminal, std::uint32_t length, std::uint32_t offset);
  [[nodiscard]] Terminal only_reading_of(SimpleToken token);

  /// Makes every reduction that `next` allows, and leaves the tops of all the stacks in `reduced_`.
  void reduce_all(Terminal next);
  void reduce_every_way(CellId top, const Production& production);
  void add_reduced(const Production& production, std::span<const CellId> path);
  void shift_all(Terminal terminal, const Token& token, std::uint32_t offset);

  const Grammar& grammar_;
  Automaton automaton_;
  ParseTree tree_;
  Buffer<Cell> cells_;
  std::size_t shared_cells_ = 0; ///< so many at the start may belong to several stacks
  Buffer<CellId> tops_;          ///< one for each state
  Buffer<CellId> next_tops_;
  Buffer<CellId> reduced_;
  Buffer<Pending> pending_;
  Buffer<CellId> path_;
  Buffer<TreeId> matched_;
  std::uint64_t spare_work_ = 0;
};

} // namespace codb::notation
