#include "read/recovery/explain.hpp"

#include "base/text.hpp"
#include "read/parse/actions.hpp"
#include "read/recovery/stray_dot.hpp"
#include "read/source/unicode.hpp"

#include <algorithm>

namespace codb {
namespace {

Message explain_operator(std::string_view text) {
  return join("unexpected ", quote(text.substr(0, 1)),
              join(": there are no infix operators; write the function first, as in 'add 1 2'",
                   Advice::prelude_has_arithmetic));
}

bool is_one_of(std::string_view text, std::string_view signs) {
  return text.size() == 1 && signs.find(text) != std::string_view::npos;
}

std::string explain_described_operator(Scanner& input, std::string_view text) {
  const std::string start = join("unexpected ", quote(text), ": ");
  if (is_at<grammar::text<"//", "/*", "% ">>(input) && input.at_line_start()) {
    return start + "a comment starts with '--' or '#'";
  }
  if (is_one_of(text, "<>&")) {
    return start + "a term has no operators; a rule's conditions are as in 'if m < n and n < 9'";
  }
  return start + "a term has no operators; only a rule has arithmetic, on data, as in "
                 "'~> num(m + n)', and a comment starts with '--' or '#'";
}

constexpr std::string_view import_words =
    " import load l add a include require use open read source module m ";
constexpr std::string_view how_to_import =
    R"(to bring in a file's definitions, write: import "FILE")";

bool is_listed_in(std::string_view words, std::string_view word) {
  return words.find(join(' ', word, ' ')) != std::string_view::npos;
}

/// How codb spells what another tool's `word` does, or nothing.
Message spelling_of_command(std::string_view word) {
  const std::array<std::pair<std::string_view, Message>, 5> spellings{{
      {import_words, how_to_import},
      {" let def define ", "a definition is 'name = term'"},
      {" type t ", Advice::run_type},
      {" trace step steps ", Advice::run_trace},
      {" eval e nf normalise normalize reduce print ", "to normalise a term, write it alone"},
  }};
  for (const auto& [words, advice] : spellings) {
    if (is_listed_in(words, word)) return advice;
  }
  return "";
}

/// `:load std`, in a file.
std::optional<Message> explain_prompt_command(Scanner& input) {
  using namespace grammar;
  const Offset start = input.offset();
  if (start != input.item_start() || !pass<seq<one<':'>, plus<alpha>>>(input)) return std::nullopt;
  const std::string_view command = input.text(Scanner::Passed(start, input));
  input.rewind_to(start);
  const Message spelling = spelling_of_command(command.substr(1));
  return join(quote(command), " is a command for a prompt, and a file has none; ",
              spelling.empty() ? join("take it out", Advice::or_run_prompt) : spelling);
}

/// For a token that no rule takes anywhere.
std::optional<Message> explain_stray(Scanner& input, std::string_view text) {
  if (auto explanation = explain_prompt_command(input)) return explanation;
  if (text.starts_with("{-")) return "this comment is never closed by '-}'";
  if (!unicode::is_valid(text) && text.size() == 1) {
    return join("the ", unicode::describe(text),
                " is not UTF-8, so the file is in a legacy code page or is not text; save it "
                "as UTF-8");
  }
  if (text == "\"") return "this string is not closed on its line";
  if (text == "`")
    return "unexpected '`': take the backticks away, or fence the term by lines of '```'";
  const bool is_lambda = input.holds(grammar::lambda_calculus{});
  if (is_lambda && is_at<grammar::text<"/*">>(input)) return "this comment is never closed by '*/'";
  if (is_lambda && is_one_of(text, "+/%<>&")) return explain_operator(text);
  if (!is_lambda && is_one_of(text, "+-*/%<>&")) return explain_described_operator(input, text);
  if (text.size() > 1 && text[0] == '\\' && text != "\\lambda" && !is_at<grammar::name>(input)) {
    return join("unknown LaTeX command ", quote(text), ", or one that cannot stand here");
  }
  if (text == "?" && is_at<grammar::seq<grammar::any, grammar::name>>(input)) {
    return "unexpected '?': it starts an unknown, and only the inputs of unify, derive and subst "
           "have those";
  }
  const bool is_control = text.size() == 1 && !unicode::is_printable(text[0]);
  if (is_control || is_one_of(text, "!?~")) return "unexpected " + unicode::describe(text);
  return std::nullopt;
}

} // namespace

void fail_expecting(Scanner& input, const Message& what) {
  if (input.empty()) {
    throw SyntaxError(Code::unexpected_end, {input.end_of_last_token()},
                      join("expected ", what, ", found nothing more"));
  }
  const bool is_definition = input.at_line_start() && input.at_definition();
  const std::string text(input.text(input.next_token()));
  throw SyntaxError(Code::unexpected_token, input.here(),
                    explain_stray(input, text)
                        .value_or(join("expected ", what, ", found ",
                                       is_definition ? "the definition of " : "", quote(text))));
}

void refuse_other_notations(Scanner& input) {
  using namespace grammar;
  if (input.empty()) return;
  const auto refuse = [&](const Message& message) {
    throw SyntaxError(Code::unexpected_token, input.here(), message);
  };
  if (is_at<seq<grammar::text<"^", "/">, plus<token<name>>, dot>>(input)) {
    refuse(join(quote({input.current(), 1}), " is no lambda here; write '\\x. x' or 'λx. x'"));
  }
  const std::string found(input.text(input.next_token()));
  if (found == ",") {
    refuse(join("arguments take no commas: write 'f a b' for 'f(a, b)'",
                Advice::describe_constructors));
  }
  if (found == "*" && input.is_unclosed(input.offset() - 1) &&
      input.before(input.offset()) == '(') {
    refuse("this comment is never closed by '*)'; if it is a product, write 'mul a b'");
  }
  if (is_one_of(found, "-*^") || is_at<negative_number>(input)) refuse(explain_operator(found));
}

void refuse_leftover(Scanner& input) {
  using namespace grammar;
  if (pass<seq<opt<token<name>>, at<defines>>>(input)) {
    throw SyntaxError(Code::unexpected_token, input.here(),
                      join("unexpected ", quote(input.text(input.next_token())),
                           ": a definition is 'name = \\x. ...' at the start of an item, "
                           "and an assertion is 'a == b'"));
  }
  const std::string found(input.text(input.next_token()));
  if (is_one_of(found, ")]}")) {
    throw SyntaxError(Code::unexpected_token, input.here(),
                      join("this ", quote(found), " closes nothing"));
  }
  if (found.size() > 1 && found.front() == '"') {
    const std::string_view before = input.item_so_far(); // `load "std"`
    if (is_listed_in(import_words, before.substr(0, before.size() - 1))) {
      throw SyntaxError(Code::unexpected_token, input.here(),
                        join("unexpected string: ", how_to_import));
    }
  }
  if (input.holds(lambda_calculus{})) {
    refuse_other_notations(input);
    if (found == ".") throw SyntaxError(Code::unexpected_token, input.here(), explain_dot(input));
    if (is_at<sor<thin_arrow, fat_arrow>>(input)) {
      throw SyntaxError(Code::unexpected_token, input.here(),
                        join("unexpected ", quote(found), ": an arrow only follows the names of a ",
                             "lambda, or joins whole terms in an assertion such as 'a -> b'"));
    }
  }
  fail_expecting(input, "the end of the item");
}

SyntaxError never_closed(const Scanner& input, Span opener) {
  const std::string_view text = input.text(opener);
  return {Code::unclosed_bracket, opener,
          text.size() == 1 ? join("this ", quote(text), " is never closed")
                           : "this 'let' has no 'in'"};
}

void fail_to_close(Scanner& input, Span opener, std::string_view what) {
  if (input.empty() || input.peek_char() == ';') throw never_closed(input, opener);
  if (input.holds(grammar::lambda_calculus{})) {
    refuse_other_notations(input);
    if (input.peek_char() == '.')
      throw SyntaxError(Code::unexpected_token, input.here(), explain_dot(input));
  }
  fail_expecting(input, what);
}

} // namespace codb
