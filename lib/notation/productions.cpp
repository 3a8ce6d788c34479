#include "notation/grammar.hpp"

#include <algorithm>
#include <map>

// From notations to productions. No production is empty, which keeps the parser simple: a notation
// with a list that may be empty becomes two.
namespace codb::notation {

class GrammarBuilder {
public:
  GrammarBuilder(Grammar& grammar, Dialect dialect, std::optional<Sort> judgements,
                 Lexicon& lexicon)
      : grammar_(grammar), syntax_(grammar.syntax_), dialect_(dialect), lexicon_(lexicon) {
    for (std::size_t at = 0; at < syntax_.sort_names().size(); ++at) {
      add_category();
      const auto sort = static_cast<Sort>(at);
      if (!is_data(sort) && sort != judgements) term_sorts_.push_back(sort);
    }
    grammar_.any_term_ = add_category();
  }

  void add_all(const std::deque<Notation>& notations) {
    find_wrapped_sorts(notations);
    for (const Notation& notation : notations) {
      note_touching_tokens(notation);
      if (notation.of == Notation::Of::constructor) add_constructor(notation);
      else add_variables(notation);
    }
    grammar_.has_several_sorts_ = term_sorts_.size() > 1;
    const bool has_curly_groups = dialect_ == Dialect::described && !lexicon_.has_token("{");
    for (const Sort sort : term_sorts_) {
      const Category category = Grammar::category_of(sort);
      if (dialect_ != Dialect::sexp && dialect_ != Dialect::tree) add_group(category, "(", ")");
      if (has_curly_groups) add_group(category, "{", "}"); // as a trace marks a redex
      if (!is_built_in(dialect_)) add_spines(category);
      const auto later_sorts =
          static_cast<std::uint32_t>(term_sorts_.back()) - static_cast<std::uint32_t>(sort);
      add({Action::pass,
           made(grammar_.any_term_),
           {Symbol::hole(category)},
           {0},
           nullptr,
           1 + later_sorts});
    }
  }

private:
  using Action = Production::Action;

  /// It outweighs any preference among sorts.
  static constexpr std::uint32_t last_resort = 1U << 8U;

  /// A notation such as `val(v) = "$v"` wraps a term of one sort in another, with nothing to show
  /// it.
  void find_wrapped_sorts(const std::deque<Notation>& notations) {
    wrappers_.resize(syntax_.sort_names().size());
    std::vector<std::pair<std::size_t, std::size_t>> wrappings;
    for (const Notation& notation : notations) {
      if (notation.of != Notation::Of::constructor || !notation.is_lone_hole()) continue;
      const Constructor& constructor = syntax_.constructor(notation.label);
      const Sort inner = constructor.fields[notation.pieces[0].field].result;
      if (inner != constructor.sort)
        wrappings.emplace_back(static_cast<std::size_t>(inner),
                               static_cast<std::size_t>(constructor.sort));
    }
    for (std::size_t turn = 0; turn < wrappings.size(); ++turn) {
      for (const auto& [inner, outer] : wrappings)
        wrappers_[inner] = std::max(wrappers_[inner], wrappers_[outer] + 1);
    }
  }
  [[nodiscard]] std::uint32_t wrappers_of(Sort sort) const {
    return wrappers_[static_cast<std::size_t>(sort)];
  }

  /// A whole text that is a prefix form is of its own sort, though it could be wrapped in another.
  void add_variant(Production production, Sort sort) {
    add(production);
    if (!production.notation->is_prefix_form || production.symbols.size() == 1 ||
        wrappers_of(sort) == 0)
      return;
    production.result = made(grammar_.any_term_);
    add(std::move(production));
  }

  Category add_category() {
    grammar_.by_category_.emplace_back();
    grammar_.nonterminals_by_category_.emplace_back();
    return static_cast<Category>(grammar_.by_category_.size() - 1);
  }

  Nonterminal made(Category category, Precedence precedence = atom) {
    auto& known = grammar_.nonterminals_by_category_[static_cast<std::size_t>(category)];
    for (const Nonterminal nonterminal : known) {
      if (grammar_.facts_of(nonterminal).precedence == precedence) return nonterminal;
    }
    known.push_back(static_cast<Nonterminal>(grammar_.nonterminals_.size()));
    grammar_.nonterminals_.push_back({category, precedence});
    return known.back();
  }

  static void find_plain_arguments(Production& production) {
    const Notation& notation = *production.notation;
    const bool is_wrapper = production.symbols.size() == 1 && production.symbols[0].is_hole;
    if (is_wrapper || notation.nesting || !notation.fixed_arguments.empty() ||
        std::ranges::any_of(notation.pieces, &Piece::repeats))
      return;
    std::vector<Production::PlainArgument> arguments;
    for (std::size_t field = 0; field < notation.argument_pieces.size(); ++field) {
      const std::uint32_t piece = notation.argument_pieces[field];
      const std::vector<std::uint32_t>& binders = notation.binder_pieces[field];
      if (piece == no_piece || binders.size() > 1 || std::ranges::count(binders, no_piece) > 0)
        return;
      arguments.push_back({production.places[piece],
                           binders.empty() ? no_piece : production.places[binders.front()]});
    }
    production.plain_arguments = std::move(arguments);
  }

  void add(Production production) {
    if (production.action == Action::constructor) find_plain_arguments(production);
    const Category category = grammar_.facts_of(production.result).category;
    grammar_.by_category_[static_cast<std::size_t>(category)].push_back(
        static_cast<ProductionId>(grammar_.productions_.size()));
    grammar_.productions_.push_back(std::move(production));
  }

  Symbol token(const std::string& text) { return Symbol::of(lexicon_.add(text)); }

  void add_group(Category category, const std::string& opener, const std::string& closer) {
    add({Action::pass,
         made(category),
         {token(opener), Symbol::hole(category), token(closer)},
         {1}});
  }

  /// A helper category, whose productions `define` adds the first time that `key` is asked for.
  Symbol helper(Action purpose, std::vector<Symbol> key, auto define) {
    const auto [known, is_new] = helpers_.try_emplace({purpose, std::move(key)});
    if (is_new) define(known->second = add_category());
    return Symbol::hole(known->second);
  }

  /// One or more. If it `leads`, the separator also comes before the first.
  Symbol list_of(const Symbol& element, const std::string& separator, bool leads = false) {
    std::vector<Symbol> next{element};
    if (!separator.empty()) next.insert(next.begin(), token(separator));
    const std::vector<Symbol> first = leads ? next : std::vector{element};
    std::vector<Symbol> key = first;
    key.insert(key.end(), next.begin(), next.end());
    return helper(Action::append, key, [&](Category list) {
      add({Action::pass, made(list), first, {leads ? 1U : 0U}});
      next.insert(next.begin(), Symbol::hole(list));
      add({Action::append, made(list), next, {}});
    });
  }

  /// `x y. body`, and if `may_bind_none` the body alone.
  Symbol abstraction_of(const Symbol& body, bool may_bind_none) {
    std::vector<Symbol> key{body};
    if (may_bind_none) key.push_back(body);
    return helper(Action::abstraction, key, [&](Category abstraction) {
      const Symbol names = list_of(Symbol::of(Terminal::name), "");
      add({Action::abstraction, made(abstraction), {names, token("."), body}, {}});
      if (may_bind_none) add({Action::pass, made(abstraction), {body}, {0}, nullptr, 1});
    });
  }

  void add_spines(Category category) {
    const Symbol arguments = list_of(abstraction_of(Symbol::hole(grammar_.any_term_), true), ",");
    add({Action::spine,
         made(category),
         {Symbol::of(Terminal::spine_head), token("["), arguments, token("]")},
         {}});
  }

  /// `show` puts a negative number in brackets, and OCaml and Rust put any lone argument in them.
  Symbol leaf(const Symbol& symbol) {
    if (dialect_ != Dialect::haskell) return symbol;
    return helper(Action::pass, {symbol}, [&](Category leaf) {
      add({Action::pass, made(leaf), {symbol}, {0}});
      add_group(leaf, "(", ")");
    });
  }

  Symbol name_for(const Piece& piece) {
    if (piece.is_quoted) return leaf(Symbol::of(Terminal::quoted));
    return Symbol::of(Terminal::name,
                      dialect_ == Dialect::sexp ? Terminal::quoted : Terminal::stray);
  }

  Symbol argument_for(const Notation& notation, const Piece& piece) {
    const Field& field = syntax_.constructor(notation.label).fields[piece.field];
    if (!is_data(field.result)) {
      const Symbol term = Symbol::hole(Grammar::category_of(field.result), piece.least);
      if (!piece.shows_binders) return term;
      return abstraction_of(term, std::ranges::all_of(field.parameters, [](const Field& parameter) {
                              return parameter.repeated_by.has_value();
                            }));
    }
    const Terminal string = piece.is_quoted ? Terminal::quoted : Terminal::bare;
    const Terminal datum = field.result == Sort::string ? string : Terminal::number;
    // An unknown alone is a term, and where a bare string may stand it is a string.
    const bool takes_unknown =
        dialect_ == Dialect::described && !notation.is_lone_hole() && datum != Terminal::bare;
    return leaf(Symbol::of(datum, takes_unknown ? Terminal::unknown : Terminal::stray));
  }

  Symbol element_for(const Notation& notation, const Piece& piece) {
    switch (piece.kind) {
    case Piece::Kind::token: return token(piece.text);
    case Piece::Kind::prefix_head: return Symbol::of(lexicon_.add_prefix_head(piece.text));
    case Piece::Kind::argument: return argument_for(notation, piece);
    case Piece::Kind::field_name:
      return Symbol::of(piece.is_quoted ? Terminal::quoted : Terminal::name);
    case Piece::Kind::variable:
      if (notation.of != Notation::Of::variable) return leaf(Symbol::of(Terminal::number));
      break;
    case Piece::Kind::binder: break;
    }
    return name_for(piece);
  }

  Symbol two_or_more(const Symbol& element, const std::string& separator) {
    std::vector<Symbol> symbols{list_of(element, separator), element};
    if (!separator.empty()) symbols.insert(symbols.begin() + 1, token(separator));
    return helper(Action::constructor, symbols, [&](Category list) {
      add({Action::append, made(list), symbols, {}});
    });
  }

  /// With one production for each choice of which counted lists are empty.
  void add_constructor(const Notation& notation) {
    const Constructor& constructor = syntax_.constructor(notation.label);
    const Nonterminal result = made(Grammar::category_of(constructor.sort), notation.precedence);
    std::vector<Production> variants{{Action::constructor,
                                      result,
                                      {},
                                      {},
                                      &notation,
                                      notation.is_last_resort ? last_resort : 0}};
    for (std::uint32_t at = 0; at < notation.pieces.size(); ++at) {
      const Piece& piece = notation.pieces[at];
      Symbol symbol = element_for(notation, piece);
      if (piece.repeats) {
        // `(app f a)` has a notation of its own, and a second reading would be slow.
        const bool nests_arguments = notation.nesting && piece.kind == Piece::Kind::argument;
        symbol = (is_built_in(dialect_) ? nests_arguments : notation.looks_like_group())
                     ? two_or_more(symbol, piece.separator)
                     : list_of(symbol, piece.separator, piece.leads_with_separator);
      }
      const bool is_counted = piece.repeats && (!notation.nesting || notation.nesting->piece != at);
      std::vector<Production> without =
          is_counted && variants.size() < most_variants ? variants : std::vector<Production>();
      for (Production& variant : variants) {
        variant.places.push_back(static_cast<std::uint32_t>(variant.symbols.size()));
        variant.symbols.push_back(symbol);
      }
      for (Production& variant : without) {
        variant.places.push_back(no_piece);
        variants.push_back(std::move(variant));
      }
    }
    // Then a bound variable may hide the constant, so that is left to the resolving of names.
    const bool is_read_as_name = notation.is_prefix_form && constructor.fields.empty() &&
                                 lexicon_.settings().has_contextual_keywords;
    for (Production& variant : variants) {
      if (!variant.symbols.empty() && !is_read_as_name)
        add_variant(std::move(variant), constructor.sort);
    }
    if (notation.is_prefix_form && constructor.fields.empty()) {
      const Symbol head = Symbol::of(lexicon_.add_prefix_head(constructor.name));
      add_variant({Action::constructor, result, {head, token("("), token(")")}, {0}, &notation},
                  constructor.sort);
    }
  }

  void add_variables(const Notation& notation) {
    Production production{Action::pass, {}, {}, {}, &notation};
    if (notation.of != Notation::Of::variable)
      production.action = notation.of == Notation::Of::index ? Action::index : Action::level;
    for (const Piece& piece : notation.pieces) {
      if (piece.kind == Piece::Kind::variable)
        production.places = {static_cast<std::uint32_t>(production.symbols.size())};
      production.symbols.push_back(element_for(notation, piece));
    }
    for (const Sort sort : term_sorts_) {
      if (notation.sort && notation.sort != sort) continue;
      production.result = made(Grammar::category_of(sort), notation.precedence);
      // A name that nothing can bind is not wrapped for nothing.
      production.penalty = notation.is_last_resort ? last_resort * (1 + wrappers_of(sort)) : 0;
      add(production);
    }
  }

  void note_touching_tokens(const Notation& notation) {
    if (notation.is_prefix_form) return;
    for (const Piece& piece : notation.pieces) {
      if (piece.is_token()) lexicon_.note_template_token(piece.text);
    }
    for (std::size_t at = 1; at < notation.pieces.size(); ++at) {
      const Piece& before = notation.pieces[at - 1];
      const Piece& piece = notation.pieces[at];
      if (!before.is_token() || !piece.space.empty()) continue;
      if (piece.is_token() && piece.text == "(") lexicon_.note_bracket_after(before.text);
      if (piece.is_token()) continue;
      const Symbol hole = element_for(notation, piece);
      if (hole.takes(Terminal::number)) lexicon_.note_number_after(before.text);
      if (hole.takes(Terminal::number) || hole.takes(Terminal::bare))
        lexicon_.note_datum_after(before.text);
    }
  }

  /// Beyond so many, a constructor's further lists cannot be empty.
  static constexpr std::size_t most_variants = 256;

  Grammar& grammar_;
  const Syntax& syntax_;
  Dialect dialect_;
  Lexicon& lexicon_;
  std::vector<Sort> term_sorts_;
  std::vector<std::uint32_t> wrappers_; ///< by sort: how deep its terms can be wrapped
  std::map<std::pair<Action, std::vector<Symbol>>, Category> helpers_;
};

Grammar::Grammar(const Syntax& syntax, const std::deque<Notation>& notations, Dialect dialect,
                 std::optional<Sort> judgements, Lexicon& lexicon)
    : syntax_(syntax), lexicon_(lexicon) {
  GrammarBuilder(*this, dialect, judgements, lexicon).add_all(notations);
  find_first_sets();
  find_follow_sets(lexicon);
  find_ranks();
}

} // namespace codb::notation
