#include "read/notation/term_parser.hpp"

#include "base/text.hpp"
#include "grammar/notated_terms.hpp"
#include "read/parse/actions.hpp"
#include "read/source/unicode.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {

using notation::Dialect;
using notation::Terminal;
using notation::Token;
using notation::TreeId;

namespace {

/// To list the prefix forms, or the braces of a trace, would hide the tokens of the notations.
bool is_worth_listing(const notation::Table& table, Terminal terminal) {
  if (terminal < Terminal::first_fixed) return true;
  const notation::Lexicon& lexicon = table.lexicon();
  const std::string& spelling = lexicon.spelling(terminal);
  // Racket's `#s(` and the like are only other ways to write `(`.
  if (table.dialect() == Dialect::sexp)
    return spelling == "(" || spelling.find('(') == std::string::npos;
  if (is_built_in(table.dialect())) return spelling != "{";
  const std::optional<Label> label = table.syntax().find_constructor(spelling);
  if (!label) return spelling != "{" || lexicon.is_template_token(spelling);
  const bool is_prefix_head = !lexicon.token_at(spelling, ' ', {}).may_be(terminal);
  return !is_prefix_head &&
         (lexicon.is_template_token(spelling) || table.notations_of(*label).size() == 1);
}

} // namespace

Token NotatedTermParser::next_token(notation::Expecting expecting) {
  return in_context(table_.lexicon().token_at(rest(), input_.before(input_.offset()), expecting));
}

/// With contextual keywords, a constant in the prefix form is read as a name.
bool NotatedTermParser::is_contextual_constant(std::string_view word) const {
  if (!table_.lexicon().settings().has_contextual_keywords) return false;
  const std::optional<Label> label = table_.syntax().find_constructor(word);
  return label && table_.syntax().constructor(*label).fields.empty();
}

/// What a name may be depends on the definitions and the declared scope.
Token NotatedTermParser::in_context(const Token& token) {
  if (is_built_in(table_.dialect()) || !token.may_be(Terminal::name)) return token;
  const Span name{input_.offset(), token.length};
  // A name that is declared, defined or unknown is no bare string.
  const ReadOptions& options = builder_.options();
  const bool is_unknown = token.may_be(Terminal::unknown) &&
                          (token.length > 1 ? options.has_unknowns : options.has_goals);
  const bool is_only_name =
      token.may_be(Terminal::bare) && (is_unknown || builder_.is_claimed(input_.text(name)) ||
                                       is_contextual_constant(input_.text(name)));
  // Where a notation has square brackets of its own, `f[a]` is a spine only if it has to be.
  const bool has_spine = rest().substr(token.length).starts_with('[') &&
                         (!table_.has_square_brackets() || builder_.takes_spine(input_.text(name)));
  if (has_spine) return {token.length, 1, {Terminal::spine_head}};
  return is_only_name ? Token{token.length, 1, {Terminal::name}} : token;
}

/// `token` is left as the one that was taken.
bool NotatedTermParser::take(Token& token) {
  const auto offset = static_cast<std::uint32_t>(input_.offset() - start_);
  if (parser_->take(token, offset) || take_as_name(token, offset)) return true;
  token = in_context(table_.lexicon().other_token_at(rest(), token.length));
  return token.count > 0 && parser_->take(token, offset);
}

bool NotatedTermParser::may_end_at_and() const {
  return builder_.options().has_goals || builder_.options().joins_equations;
}

/// Whether the term ends before a token that might go on with it.
bool NotatedTermParser::may_end_before(const Token& token) {
  if (end_ == TermEnd::at_or && is_at<grammar::bare_word<"or">>(input_)) return true;
  if (end_ == TermEnd::at_arrow && is_at<grammar::arrow_sign>(input_)) return true;
  return input_.at_new_item() || (may_end_at_and() && token.may_be(Terminal::name) &&
                                  input_.text({input_.offset(), token.length}) == "and");
}

/// Whether what follows a whole term can be something else than a mistake in it.
bool NotatedTermParser::is_at_sequel() {
  if (table_.dialect() == Dialect::described) {
    const bool is_own_operator =
        std::string_view("<>").find(input_.peek_char()) != std::string_view::npos &&
        table_.lexicon().token_length_at(rest()) > 0;
    return !is_own_operator && is_at<grammar::notated::sequel>(input_);
  }
  return input_.peek_char() == ';' || input_.at_next_bracketed_term();
}

/// For a keyword that cannot stand here, such as the second word of `(lam list ...)`.
bool NotatedTermParser::take_as_name(const Token& token, std::uint32_t place) {
  const char first = input_.peek_char();
  return table_.lexicon().settings().has_contextual_keywords &&
         token.terminals[0] >= Terminal::first_fixed && notation::is_word_byte(first) &&
         first != '\'' && !is_digit(first) &&
         parser_->take({token.length, 1, {Terminal::name}}, place);
}

bool NotatedTermParser::parse(std::optional<Sort> sort, TermEnd end) {
  end_ = end;
  notation::Parser& parser = *parser_;
  parser.start(sort ? notation::Grammar::category_of(*sort) : table_.grammar().any_term());
  start_ = input_.offset();
  std::int64_t open_brackets = 0;
  for (notation::Expecting expecting = parser.expecting(); !input_.empty();) {
    Token token = next_token(expecting);
    if (input_.offset() != start_ && may_end_before(token)) {
      // To try each line of a long block would take quadratic time.
      root_ = open_brackets > 0 && table_.has_paired_brackets() ? TreeId::none : parser.finish();
      if (root_ != TreeId::none) return true;
      if (is_at<grammar::at_no_result>(input_)) return false;
    }
    if (!take(token)) break;
    open_brackets += notation::bracket_balance({input_.current(), token.length});
    input_.bump(token.length);
    if (!may_end_at_and()) {
      const auto run =
          parser.take_simple_run(rest(), static_cast<std::uint32_t>(input_.offset() - start_));
      open_brackets += run.bracket_balance;
      input_.bump(run.length);
    }
    expecting = parser.expecting();
    input_.pass_notated_gap(expecting.bare);
  }
  root_ = parser.finish();
  return root_ != TreeId::none && (input_.empty() || is_at_sequel());
}

std::string NotatedTermParser::expected_text() {
  const notation::Grammar& grammar = table_.grammar();
  const notation::Lexicon& lexicon = table_.lexicon();
  std::vector<std::string> choices;
  for (const Terminal terminal : parser_->acceptable()) {
    const std::string text = lexicon.describe(terminal);
    if (is_worth_listing(table_, terminal) && std::ranges::count(choices, text) == 0)
      choices.push_back(text);
  }
  constexpr std::size_t most_choices = 12;
  if (choices.size() > most_choices) {
    choices.resize(most_choices);
    choices.emplace_back("the like");
  }
  if (root_ != TreeId::none) choices.emplace_back("the end of the term");
  std::string text;
  for (std::size_t at = 0; at < choices.size(); ++at) {
    const std::string_view gap = at + 1 == choices.size() ? " or " : ", ";
    text += join(at == 0 ? "" : gap, choices[at]);
  }
  const std::optional<notation::Symbol> hole = parser_->awaited_hole();
  if (!hole || hole->category > grammar.any_term()) return text;
  const auto sort = static_cast<Sort>(hole->category);
  const bool names_sort = hole->category != grammar.any_term() && grammar.has_several_sorts();
  return join(names_sort ? join("a term of sort ", table_.syntax().name(sort)) : "a term", " (",
              text, ')');
}

/// The usual reasons why a token cannot stand here. It uses up the parser.
std::string_view NotatedTermParser::hint_about(const Token& token) {
  const std::string_view text = rest().substr(0, token.length);
  if (is_built_in(table_.dialect()) || !table_.lexicon().is_template_token(text)) return {};
  const std::optional<notation::Symbol> hole = parser_->awaited_hole();
  const bool takes_name = std::ranges::count(parser_->acceptable(), Terminal::name) > 0;
  if (hole ? hole->least > 0 : takes_name) {
    parser_->start(hole ? hole->category : table_.grammar().any_term());
    if (parser_->take(token, 0)) return "; that starts a term that needs brackets here";
  }
  if (root_ != TreeId::none && table_.goes_on_from_name(rest(), false))
    return "; the term before it may need brackets";
  const bool is_word = notation::is_word_byte(text.front());
  return takes_name && is_word ? "; that word is a notation's, so it is no name" : "";
}

SyntaxError NotatedTermParser::error() {
  const std::string expected = "expected " + expected_text();
  if (input_.empty())
    return {Code::unexpected_end, {input_.end_of_last_token()}, expected + ", found nothing more"};
  const Token token = next_token({.number = true});
  const Span found{input_.offset(), std::max(token.length, static_cast<std::uint32_t>(
                                                               unicode::first_of(rest()).length))};
  return {Code::unexpected_token, found,
          join(expected, ", found ", quote(input_.text(found)), hint_about(token))};
}

void NotatedTermParser::build() {
  const notation::ParseTree& tree = parser_->tree();
  if (const TreeId both = tree.find_ambiguity(root_); both != TreeId::none) {
    const std::string_view text =
        input_.text({start_, static_cast<std::uint32_t>(input_.offset() - start_)});
    throw SyntaxError(Code::bad_notation, {start_ + tree[both].start},
                      join("the notations give this two readings, ",
                           tree.prefix_text(tree.children_of(both)[0], text), " and ",
                           tree.prefix_text(tree.children_of(both)[1], text), "; add brackets"));
  }
  build_parse_tree(tree, root_, start_, input_, builder_);
}

void read_notated_term(Scanner& input, Builder& builder, std::optional<Sort> sort, TermEnd end) {
  NotatedTermParser parser(input, builder);
  bool is_parsed = false;
  try {
    is_parsed = parser.parse(sort, end);
  } catch (const SyntaxError&) {
    throw;
  } catch (const Failure& failure) {
    if (failure.reason() != Reason::size_limit) throw;
    throw SyntaxError(input.here(), failure);
  }
  if (!is_parsed) throw parser.error();
  parser.build();
}

} // namespace codb
