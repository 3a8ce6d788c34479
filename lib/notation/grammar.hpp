#pragma once

#include "notation/lexicon.hpp"

#include <algorithm>
#include <deque>

// Notations as a context-free grammar. Its categories are the sorts, and a few helpers such as "a
// list of names". Precedence is part of the grammar: a hole takes only those productions of its
// category that are tight enough, so `a + b + c` has one derivation and nothing need be resolved.
namespace codb::notation {

/// A sort's number, or a helper's after those.
enum class Category : std::uint32_t {};
/// A category together with a precedence: what a production makes.
enum class Nonterminal : std::uint32_t {};
enum class ProductionId : std::uint32_t {};

/// One place in a production.
struct Symbol {
  bool is_hole = false;
  Terminal terminal = Terminal::stray;
  Terminal other_terminal = Terminal::stray; ///< that will do as well
  Category category{};
  Precedence least = 0;

  [[nodiscard]] static Symbol of(Terminal terminal, Terminal other = Terminal::stray) {
    return {false, terminal, other};
  }
  [[nodiscard]] static Symbol hole(Category category, Precedence least = 0) {
    return {.is_hole = true, .category = category, .least = least};
  }
  [[nodiscard]] bool takes(Terminal found) const {
    return found != Terminal::stray && (found == terminal || found == other_terminal);
  }
  // NOLINTNEXTLINE(*-bool-conversion): it is in what the compiler generates
  friend auto operator<=>(const Symbol&, const Symbol&) = default;
};

struct Production {
  /// What it makes of the trees that its symbols have matched.
  enum class Action : std::uint8_t {
    pass,        ///< the one at `places[0]`, unchanged
    constructor, ///< as its notation says
    index,       ///< of the number at `places[0]`
    level,
    append,      ///< a list, from the first and the last
    abstraction, ///< `x y. body`, from the first and the last
    spine,       ///< `m[a, b]`, from the first and the third
  };

  Action action;
  Nonterminal result;
  std::vector<Symbol> symbols;
  /// For a constructor: the symbol for each piece, or `no_piece` for a list that is empty.
  std::vector<std::uint32_t> places;
  const Notation* notation = nullptr;
  /// Of two readings of one text, that with the lower sum wins. Equal sums are an ambiguity.
  std::uint32_t penalty = 0;

  struct PlainArgument {
    std::uint32_t place;
    std::uint32_t binder_place; ///< or `no_piece`
  };
  /// For a constructor whose tree is quick to make: each argument is one symbol, and at most one
  /// more names what it binds.
  std::optional<std::vector<PlainArgument>> plain_arguments{};
};

class Grammar {
public:
  /// `syntax` and `notations` must outlive it. `judgements` is their sort, if `syntax` has one.
  Grammar(const Syntax& syntax, const std::deque<Notation>& notations, Dialect dialect,
          std::optional<Sort> judgements, Lexicon& lexicon);

  [[nodiscard]] const Syntax& syntax() const { return syntax_; }
  [[nodiscard]] const Lexicon& lexicon() const { return lexicon_; }
  [[nodiscard]] const std::vector<Production>& productions() const { return productions_; }
  [[nodiscard]] const Production& production(ProductionId id) const {
    return productions_[static_cast<std::size_t>(id)];
  }
  [[nodiscard]] const std::vector<ProductionId>& productions_of(Category category) const {
    return by_category_[static_cast<std::size_t>(category)];
  }
  [[nodiscard]] std::size_t categories() const { return by_category_.size(); }
  [[nodiscard]] std::size_t nonterminals() const { return nonterminals_.size(); }

  [[nodiscard]] static Category category_of(Sort sort) { return static_cast<Category>(sort); }
  /// A term of any sort. Where several would do, the one that was declared last wins.
  [[nodiscard]] Category any_term() const { return any_term_; }
  [[nodiscard]] bool has_several_sorts() const { return has_several_sorts_; }

  [[nodiscard]] Category category_made_by(const Production& production) const {
    return facts_of(production.result).category;
  }
  [[nodiscard]] bool takes(const Symbol& symbol, Nonterminal found) const {
    const NonterminalFacts& facts = facts_of(found);
    return symbol.is_hole && symbol.category == facts.category && facts.precedence >= symbol.least;
  }
  /// Whether `next` can come straight after it in some text.
  [[nodiscard]] bool may_follow(Nonterminal nonterminal, Terminal next) const {
    return facts_of(nonterminal).follow[number_of(next)];
  }
  [[nodiscard]] bool may_start(Category category, Terminal terminal) const {
    return std::ranges::any_of(
        nonterminals_by_category_[static_cast<std::size_t>(category)],
        [&](Nonterminal made) -> bool { return facts_of(made).first[number_of(terminal)]; });
  }
  /// If a production is just one hole, what it makes ranks above what fills the hole.
  [[nodiscard]] std::uint32_t rank_of(Nonterminal nonterminal) const {
    return facts_of(nonterminal).rank;
  }
  /// A notation that is just one hole, and can be wrapped around itself without end.
  [[nodiscard]] const Notation* endless_notation() const { return endless_; }

private:
  friend class GrammarBuilder;

  struct NonterminalFacts {
    Category category;
    Precedence precedence;
    std::uint32_t rank = 0;
    std::vector<bool> first{};
    std::vector<bool> follow{};
  };

  [[nodiscard]] const NonterminalFacts& facts_of(Nonterminal nonterminal) const {
    return nonterminals_[static_cast<std::size_t>(nonterminal)];
  }
  void for_each_filler(const Symbol& hole, auto visit);
  bool add_starts(const Symbol& symbol, std::vector<bool>& terminals);
  void find_first_sets();
  void find_follow_sets(Lexicon& lexicon);
  void find_ranks();

  const Syntax& syntax_;
  const Lexicon& lexicon_;
  std::vector<Production> productions_;
  std::vector<std::vector<ProductionId>> by_category_;
  std::vector<NonterminalFacts> nonterminals_;
  std::vector<std::vector<Nonterminal>> nonterminals_by_category_;
  Category any_term_{};
  bool has_several_sorts_ = false;
  const Notation* endless_ = nullptr;
};

} // namespace codb::notation
