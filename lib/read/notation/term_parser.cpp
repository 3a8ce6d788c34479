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

Token NotatedTermParser::next_token(notation::Expecting expecting) {
  const std::string_view rest(input_.current(), input_.size(0));
  Token token = table_.lexicon().token_at(rest, input_.before(input_.offset()), expecting);
  if (is_built_in(table_.dialect()) || !token.may_be(Terminal::name)) return token;
  const Span name{input_.offset(), token.length};
  // A name that is bound or defined is no bare string.
  if (token.may_be(Terminal::bare) && builder_.is_claimed(input_.text(name)))
    return {token.length, 1, {Terminal::name}};
  // Where a notation has square brackets of its own, `f[a]` is a spine only if it has to be.
  const bool has_spine = rest.substr(token.length).starts_with('[') &&
                         (!table_.has_square_brackets() || builder_.takes_spine(input_.text(name)));
  return has_spine ? Token{token.length, 1, {Terminal::spine_head}} : token;
}

/// Whether the term ends before a token that might go on with it.
bool NotatedTermParser::may_end_before(const Token& token) {
  const ReadOptions& options = builder_.options();
  return input_.at_new_item() ||
         ((options.has_goals || options.joins_equations) && token.may_be(Terminal::name) &&
          input_.text({input_.offset(), token.length}) == "and");
}

/// Whether what follows a whole term can be something else than a mistake in it.
bool NotatedTermParser::is_at_sequel() {
  if (table_.dialect() == Dialect::described) return is_at<grammar::notated::sequel>(input_);
  return input_.peek_char() == ';' || input_.at_next_bracketed_term();
}

bool NotatedTermParser::parse(std::optional<Sort> sort) {
  notation::Parser& parser = *parser_;
  parser.start(sort ? notation::Grammar::category_of(*sort) : table_.grammar().any_term());
  start_ = input_.offset();
  for (notation::Expecting expecting = parser.expecting(); !input_.empty();) {
    const Token token = next_token(expecting);
    if (input_.offset() != start_ && may_end_before(token)) {
      root_ = parser.finish();
      if (root_ != TreeId::none) return true;
      if (is_at<grammar::at_no_result>(input_)) return false;
    }
    if (!parser.take(token, static_cast<std::uint32_t>(input_.offset() - start_))) break;
    input_.bump(token.length);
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
    // Racket's `#s(` and the like are only other ways to write `(`.
    if (table_.dialect() == Dialect::sexp && text != "'('" && text.find('(') != std::string::npos)
      continue;
    // To list each constructor's prefix form would hide the tokens of the notations.
    const bool is_prefix_head = terminal >= Terminal::first_fixed &&
                                !lexicon.is_template_token(lexicon.spelling(terminal)) &&
                                notation::is_word_byte(lexicon.spelling(terminal).front());
    if (!is_prefix_head && text != "'{'" && std::ranges::count(choices, text) == 0)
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

SyntaxError NotatedTermParser::error() {
  const std::string expected = "expected " + expected_text();
  if (input_.empty())
    return {Code::unexpected_end, {input_.end_of_last_token()}, expected + ", found nothing more"};
  const Token token = next_token({.number = true});
  const std::string_view rest(input_.current(), input_.size(0));
  const Span found{input_.offset(), std::max(token.length, static_cast<std::uint32_t>(
                                                               unicode::first_of(rest).length))};
  std::string_view hint;
  if (const std::optional<notation::Symbol> hole = parser_->awaited_hole();
      hole && hole->least > 0) {
    parser_->start(hole->category);
    if (parser_->take(token, 0)) hint = "; that starts a term that needs brackets here";
  } else if (token.terminals[0] >= Terminal::first_fixed && token.count == 1 &&
             notation::is_word_byte(rest.front()) &&
             table_.lexicon().is_template_token(input_.text(found))) {
    const std::vector<Terminal> acceptable = parser_->acceptable();
    if (std::ranges::count(acceptable, Terminal::name) > 0)
      hint = "; that word is a notation's, so it is no name, and a term that it starts needs "
             "brackets here";
  }
  return {Code::unexpected_token, found,
          join(expected, ", found ", quote(input_.text(found)), hint)};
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

void read_notated_term(Scanner& input, Builder& builder, std::optional<Sort> sort) {
  NotatedTermParser parser(input, builder);
  bool is_parsed = false;
  try {
    is_parsed = parser.parse(sort);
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
