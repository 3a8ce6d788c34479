#include "notation/parser.hpp"

#include "base/failure.hpp"

#include <algorithm>
#include <ranges>

namespace codb::notation {
namespace {

/// Reductions that each token earns. An ambiguous grammar could otherwise take cubic time.
constexpr std::uint64_t work_per_token = 256;
constexpr std::uint64_t first_work = 100'000;
/// It outweighs the penalty of a production.
constexpr std::uint32_t penalty_of_second_choice = 1U << 10U;

} // namespace

void Parser::start(Category category) {
  tree_.clear();
  cells_.clear();
  tops_.clear();
  tops_.push(add({automaton_.start(category), CellId::none, CellId::none, TreeId::none, 0, 0}));
  shared_cells_ = 1;
  spare_work_ = first_work;
}

void Parser::free_text() {
  constexpr std::size_t most_cells_kept = 4096;
  if (cells_.size() > most_cells_kept || reduced_.size() > most_cells_kept) {
    cells_ = {};
    reduced_ = {};
  }
  tree_.shrink();
}

/// The table may allow a reduction that leads nowhere, so this can err towards yes.
bool Parser::may_take(Terminal terminal) {
  return std::ranges::any_of(
      tops_, [&](CellId top) { return !automaton_.moves(at(top).state, terminal).are_none(); });
}

TreeId Parser::leaf_for(Terminal terminal, const Token& token, std::uint32_t offset) {
  using Kind = ParseTree::Kind;
  if (terminal >= Terminal::first_fixed) return TreeId::none;
  Kind kind = Kind::name;
  if (terminal == Terminal::number) kind = Kind::number;
  else if (terminal == Terminal::quoted) kind = Kind::quoted;
  else if (terminal == Terminal::bare) kind = Kind::bare;
  return tree_.add_leaf(kind, offset, token.length);
}

bool Parser::take(const Token& token, std::uint32_t offset) {
  spare_work_ += work_per_token;
  Token live{token.length};
  for (const Terminal terminal : token.readings()) {
    // Where a notation's word can stand, it is no bare string.
    if (terminal == Terminal::bare && live.terminals[0] >= Terminal::first_fixed) continue;
    if (token.count == 1 || may_take(terminal)) live.add(terminal);
  }
  if (live.count == 1 && tops_.size() == 1) {
    const Progress progress = take_by_one_stack(live.terminals[0], token, offset);
    if (progress != Progress::needs_all_moves) return progress == Progress::taken;
  }
  next_tops_.clear();
  for (const Terminal terminal : live.readings()) {
    reduce_all(terminal);
    shift_all(terminal, token, offset);
  }
  if (next_tops_.empty()) return false;
  tops_.swap(next_tops_);
  shared_cells_ = cells_.size();
  return true;
}

// One stack.

/// `count` cells down, or none if there are several ways there.
Parser::CellId Parser::cell_below(CellId top, std::size_t count) {
  for (; count > 0; --count, top = at(top).below) {
    if (at(top).alternative != CellId::none) return CellId::none;
  }
  return top;
}

/// SLR allows a reduction wherever `next` may follow it in any context, and often not in this one.
bool Parser::is_dead_end(CellId top, ProductionId reduction, Terminal next) {
  const Production& production = grammar_.production(reduction);
  const CellId base = cell_below(top, production.symbols.size());
  return base != CellId::none &&
         automaton_.moves(automaton_.after(at(base).state, production.result), next).are_none();
}

/// The old cells stay as they are until the token is surely taken.
Parser::Progress Parser::take_by_one_stack(Terminal terminal, const Token& token,
                                           std::uint32_t offset) {
  const std::size_t old_cells = cells_.size();
  CellId top = tops_[0];
  Automaton::Moves moves = automaton_.moves(at(top).state, terminal);
  for (; moves.reductions > 0; moves = automaton_.moves(at(top).state, terminal)) {
    if (moves.reductions == 1 && moves.shift != State::none &&
        is_dead_end(top, moves.reduction, terminal))
      break;
    const Production& production = grammar_.production(moves.reduction);
    const std::size_t length = production.symbols.size();
    if (moves.reductions > 1 || moves.shift != State::none ||
        cell_below(top, length) == CellId::none) {
      cells_.truncate(old_cells);
      return Progress::needs_all_moves;
    }
    Cell made{State::none, top, CellId::none, TreeId::none, 0, production.penalty};
    matched_.resize(length, TreeId::none);
    for (std::size_t place = length; place-- > 0;) {
      const Cell& cell = at(made.below);
      matched_[place] = cell.tree;
      made.penalty += cell.penalty;
      made.start = cell.start;
      made.below = cell.below;
    }
    made.tree = tree_.reduce(production, matched_, made.start);
    made.state = automaton_.after(at(made.below).state, production.result);
    cells_.truncate(old_cells);
    top = add(made);
  }
  if (moves.shift == State::none) {
    cells_.truncate(old_cells);
    return Progress::refused;
  }
  if (cells_.size() > old_cells) { // the cells that were reduced are free again
    const Cell made = at(top);
    cells_.truncate(std::max(static_cast<std::size_t>(made.below) + 1, shared_cells_));
    top = add(made);
  }
  tops_[0] = add({moves.shift, top, CellId::none, leaf_for(terminal, token, offset), offset, 0});
  return Progress::taken;
}

// Several stacks.

/// Shorter spans go first, so that each cell has had all its readings before it is used.
void Parser::reduce_all(Terminal next) {
  reduced_.clear();
  pending_.clear();
  for (const CellId top : tops_) {
    reduced_.push(top);
    for (CellId way = top; way != CellId::none; way = at(way).alternative) pending_.push({way, 0});
  }
  while (!pending_.empty()) {
    Pending* const shortest = std::ranges::min_element(pending_, {}, [&](const Pending& pending) {
      return std::pair(~at(pending.cell).start, pending.rank);
    });
    const CellId cell = std::exchange(*shortest, pending_.back()).cell;
    pending_.drop(1);
    // By number, since to make a state may move the lists of the others.
    for (std::size_t which = 0; which < automaton_.completed(at(cell).state).size(); ++which) {
      const Production& production =
          grammar_.production(automaton_.completed(at(cell).state)[which]);
      if (grammar_.may_follow(production.result, next)) reduce_every_way(cell, production);
    }
  }
}

/// Goes through the paths down from `top` as an odometer goes through its numbers.
void Parser::reduce_every_way(CellId top, const Production& production) {
  path_.clear();
  for (path_.push(top); true;) {
    while (path_.size() < production.symbols.size()) path_.push(at(path_.back()).below);
    add_reduced(production, path_);
    while (path_.size() > 1 && at(path_.back()).alternative == CellId::none) path_.drop(1);
    if (path_.size() == 1) return;
    path_.back() = at(path_.back()).alternative;
  }
}

void Parser::add_reduced(const Production& production, std::span<const CellId> path) {
  if (spare_work_-- == 0) {
    throw Failure(Reason::size_limit, "the notations give this text too many readings to try; put "
                                      "some of its parts in brackets");
  }
  Cell made = at(path.back());
  made.alternative = CellId::none;
  made.state = automaton_.after(at(made.below).state, production.result);
  made.penalty = production.penalty;
  matched_.clear();
  for (const CellId cell : std::views::reverse(path)) {
    matched_.push(at(cell).tree);
    made.penalty += at(cell).penalty;
  }
  made.tree = tree_.reduce(production, matched_, made.start);

  for (const Pending& pending : pending_) {
    Cell& rival = at(pending.cell);
    if (pending.rank == 0 || rival.state != made.state || rival.below != made.below) continue;
    if (made.penalty < rival.penalty) rival = made;
    else if (made.penalty == rival.penalty)
      rival.tree = tree_.either(rival.tree, made.tree, made.start);
    return;
  }
  reduced_.push(add(made));
  pending_.push({reduced_.back(), 1 + grammar_.rank_of(production.result)});
}

void Parser::shift_all(Terminal terminal, const Token& token, std::uint32_t offset) {
  TreeId leaf = TreeId::none;
  const std::size_t old_tops = tops_.size();
  const std::uint32_t penalty = terminal == token.second_choice ? penalty_of_second_choice : 0;
  for (std::size_t which = 0; which < reduced_.size(); ++which) {
    const CellId below = reduced_[which];
    if (below == CellId::none) continue;
    const State state = automaton_.moves(at(below).state, terminal).shift;
    if (state == State::none) continue;
    // Reduced cells with one state become alternatives, and are shifted as one.
    for (std::size_t later = which + 1; which >= old_tops && later < reduced_.size(); ++later) {
      if (reduced_[later] == CellId::none || at(reduced_[later]).state != at(below).state) continue;
      const CellId twin = std::exchange(reduced_[later], CellId::none);
      at(twin).alternative = std::exchange(at(below).alternative, twin);
    }
    if (leaf == TreeId::none) leaf = leaf_for(terminal, token, offset);
    const CellId cell = add({state, below, CellId::none, leaf, offset, penalty});
    CellId* const same =
        std::ranges::find(next_tops_, state, [&](CellId top) { return at(top).state; });
    if (same == next_tops_.end()) next_tops_.push(cell);
    else at(cell).alternative = std::exchange(*same, cell);
  }
}

TreeId Parser::finish() {
  if (!may_take(Terminal::end)) return TreeId::none;
  const std::size_t old_cells = cells_.size();
  reduce_all(Terminal::end);
  TreeId best = TreeId::none;
  std::uint32_t least_penalty = UINT32_MAX;
  for (const CellId id : reduced_) {
    const Cell cell = at(id);
    if (!automaton_.accepts(cell.state) || cell.penalty > least_penalty) continue;
    best = cell.penalty < least_penalty ? cell.tree : tree_.either(best, cell.tree, 0);
    least_penalty = cell.penalty;
  }
  cells_.truncate(old_cells);
  return best;
}

std::vector<Terminal> Parser::acceptable() {
  std::vector<Terminal> terminals;
  const std::size_t old_cells = cells_.size();
  for (std::uint32_t number = 1; number < grammar_.lexicon().terminals(); ++number) {
    const Terminal terminal{number};
    if (!may_take(terminal)) continue;
    spare_work_ = UINT64_MAX / 2;
    reduce_all(terminal);
    const auto shifts = [&](CellId cell) {
      return automaton_.moves(at(cell).state, terminal).shift != State::none;
    };
    if (std::ranges::any_of(reduced_, shifts)) terminals.push_back(terminal);
    cells_.truncate(old_cells);
  }
  return terminals;
}

std::optional<Symbol> Parser::awaited_hole() {
  std::optional<Symbol> loosest;
  for (const CellId top : tops_) {
    if (!automaton_.completed(at(top).state).empty()) return std::nullopt;
    for (const Symbol& symbol : automaton_.awaited(at(top).state)) {
      if (symbol.is_hole && (!loosest || symbol.least < loosest->least)) loosest = symbol;
    }
  }
  return loosest;
}

} // namespace codb::notation
