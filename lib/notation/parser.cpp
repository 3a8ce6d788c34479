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

TreeId Parser::leaf_for(Terminal terminal, std::uint32_t length, std::uint32_t offset) {
  using Kind = ParseTree::Kind;
  if (terminal >= Terminal::first_fixed) return TreeId::none;
  Kind kind = Kind::name;
  if (terminal == Terminal::number) kind = Kind::number;
  else if (terminal == Terminal::quoted) kind = Kind::quoted;
  else if (terminal == Terminal::bare) kind = Kind::bare;
  return tree_.add_leaf(kind, offset, length);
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
    const Progress progress = take_by_one_stack(live.terminals[0], token.length, offset);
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

/// The stack stays as it is until the token is surely taken: what a reduction makes waits in `top`.
Parser::Progress Parser::take_by_one_stack(Terminal terminal, std::uint32_t length,
                                           std::uint32_t offset) {
  Cell top = at(tops_[0]);
  bool has_reduced = false;
  Automaton::Moves moves = automaton_.moves(top.state, terminal);
  while (moves.reductions > 0) {
    if (moves.reductions > 1 || top.alternative != CellId::none) return Progress::needs_all_moves;
    const Production& production = grammar_.production(moves.reduction);
    matched_.clear();
    const std::span matched(matched_.extend(production.symbols.size()), production.symbols.size());
    matched.back() = top.tree;
    Cell made = top;
    made.penalty += production.penalty;
    for (std::size_t place = matched.size() - 1; place-- > 0;) {
      const Cell& cell = at(made.below);
      if (cell.alternative != CellId::none) return Progress::needs_all_moves;
      matched[place] = cell.tree;
      made.penalty += cell.penalty;
      made.start = cell.start;
      made.below = cell.below;
    }
    made.state = automaton_.after(at(made.below).state, production.result);
    const Automaton::Moves next_moves = automaton_.moves(made.state, terminal);
    if (moves.shift != State::none) {
      // SLR allows a reduction wherever the token may follow it in any context, and often not here.
      if (next_moves.are_none()) break;
      return Progress::needs_all_moves;
    }
    made.tree = tree_.reduce(production, matched, made.start);
    top = made;
    moves = next_moves;
    has_reduced = true;
  }
  if (moves.shift == State::none) return Progress::refused;
  CellId below = tops_[0];
  if (has_reduced) { // the cells that were reduced are free again
    cells_.truncate(std::max(static_cast<std::size_t>(top.below) + 1, shared_cells_));
    below = add(top);
  }
  tops_[0] = add({moves.shift, below, CellId::none, leaf_for(terminal, length, offset), offset, 0});
  return Progress::taken;
}

/// Or `stray`, which is never taken. A bare string could reach further than the token does.
inline Terminal Parser::only_reading_of(SimpleToken token) {
  const State state = at(tops_[0]).state;
  const auto is_live = [&](Terminal next) { return !automaton_.moves(state, next).are_none(); };
  if (is_live(Terminal::bare)) return Terminal::stray;
  if (token.other_terminal == Terminal::stray || !is_live(token.other_terminal))
    return token.terminal;
  return is_live(token.terminal) ? Terminal::stray : token.other_terminal;
}

[[gnu::flatten]] Parser::Run Parser::take_simple_run(std::string_view text, std::uint32_t offset) {
  Run run;
  const Lexicon& lexicon = grammar_.lexicon();
  while (tops_.size() == 1 && run.length + 1 < text.size()) {
    const std::uint32_t start = run.length + (text[run.length] == ' ' ? 1 : 0);
    const std::string_view rest(text.data() + start, text.size() - start);
    const SimpleToken token = lexicon.simple_token_at(rest);
    if (token.length == 0 ||
        take_by_one_stack(only_reading_of(token), token.length, offset + start) != Progress::taken)
      break;
    spare_work_ += work_per_token;
    run.length = start + token.length;
    run.bracket_balance += bracket_balance({rest.data(), token.length});
  }
  return run;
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
    if (leaf == TreeId::none) leaf = leaf_for(terminal, token.length, offset);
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
