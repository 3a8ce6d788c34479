#include "read/recovery/skipper.hpp"

#include "notation/table.hpp"
#include "read/parse/actions.hpp"

namespace codb {
namespace {

/// A bracket that is never closed would swallow every later item, so then the item ends at its
/// first line that could start another.
class Skipper {
public:
  Skipper(Scanner& input, const SyntaxError& error) : input_(input), result_{error} {}

  SkippedItem run() {
    input_.restart_item(input_.holds(grammar::latex{}));
    input_.forget_delimiters();
    do track();
    while (!at_end_of_item());

    for (const Opener& opener : open_) note_unclosed(opener);
    if (!open_.empty() && first_boundary_) {
      if (result_.error.offset() >= *first_boundary_) {
        result_.error = never_closed(input_, open_.front().span);
      }
      input_.rewind_to(*first_boundary_);
    }
    result_.looks_like_latex = first_latex_marker_ < input_.offset();
    result_.has_lean_let = first_lean_let_ < input_.offset();
    return result_;
  }

private:
  using Arrow = grammar::sor<grammar::steps_arrow, grammar::step_arrow>;
  using Joiner = grammar::sor<grammar::same, Arrow>;

  struct Opener {
    Span span;
    bool is_let;
    bool may_be_lean;
  };

  void note_unclosed(const Opener& opener) {
    input_.note_unclosed(opener.span.offset);
    if (opener.may_be_lean) first_lean_let_ = std::min(first_lean_let_, opener.span.offset);
  }

  bool at_end_of_item() {
    if (input_.empty()) return true;
    const notation::Table* notations = input_.notations();
    if (notations != nullptr && input_.peek_char() == ';' &&
        notations->lexicon().is_template_token(";"))
      return false;
    if (input_.peek_char() == ';') return lets_ == 0 && !is_in_lean_let_ && !is_in_block();
    if (is_at<grammar::at_no_result>(input_)) return true;
    if (!input_.at_new_item() || is_at<Joiner>(input_)) return false;
    if (open_.empty()) return input_.offset() >= result_.error.offset();
    if (!first_boundary_) first_boundary_ = input_.offset();
    return lets_ == 0 && input_.at_definition();
  }

  /// JavaScript's `{ return x; }`.
  bool is_in_block() {
    return !open_.empty() && is_at<grammar::seq<grammar::semicolon, grammar::one<'}'>>>(input_);
  }

  void track() {
    using namespace grammar;
    const bool has_let = input_.holds(lambda_calculus{});
    const bool opens_let = has_let && is_at<let_word>(input_);
    const bool may_be_lean =
        opens_let && input_.offset() != input_.item_start() && is_at<let_with_colon>(input_);
    const bool closes_let = lets_ > 0 && is_at<in_word>(input_);
    if (input_.at_latex_marker() || (is_at_side_start_ && is_at<formula_opener>(input_))) {
      first_latex_marker_ = std::min(first_latex_marker_, input_.offset());
    }
    const bool is_comparison = is_at<sor<same, differs>>(input_) || is_at_link();
    is_at_side_start_ = is_comparison || is_at<sor<defines, turnstile>>(input_);
    const char first = input_.peek_char();
    const Span token = input_.take_token();
    if (opens_let || first == '(' || first == '[' || (first == '{' && token.length == 1)) {
      open({token, opens_let, may_be_lean});
    } else if (closes_let || first == ')' || first == ']' || first == '}') {
      close(closes_let);
    } else if (is_comparison && !first_boundary_) {
      result_.is_assertion = true;
    }
  }

  /// An arrow may also end the head of a lambda, even of one that is misspelt.
  bool is_at_link() {
    using namespace grammar;
    const bool is_link = open_.empty() && !is_in_head_ && is_at<Arrow>(input_);
    if (is_at<sor<one<'\\', '/', '^', ':'>, greek_lambda, keyword<"fun", "lambda">>>(input_))
      is_in_head_ = true;
    else if (is_at<sor<dot, thin_arrow, fat_arrow>>(input_)) is_in_head_ = false;
    return is_link;
  }

  void open(const Opener& opener) {
    if (input_.is_unclosed(opener.span.offset)) {
      is_in_lean_let_ = is_in_lean_let_ || opener.may_be_lean;
      return;
    }
    open_.push_back(opener);
    lets_ += opener.is_let ? 1 : 0;
  }

  /// Closes the innermost opener of its own sort, and any others inside that.
  void close(bool closes_let) {
    if (!closes_let && open_.size() == lets_) return;
    for (bool is_closed = false; !is_closed; open_.pop_back()) {
      lets_ -= open_.back().is_let ? 1U : 0U;
      is_closed = open_.back().is_let == closes_let;
      if (!is_closed && open_.back().may_be_lean) note_unclosed(open_.back());
    }
    if (open_.empty()) first_boundary_.reset();
  }

  Scanner& input_;
  SkippedItem result_;
  std::vector<Opener> open_;
  std::size_t lets_ = 0;
  std::optional<Offset> first_boundary_;
  Offset first_latex_marker_ = no_offset;
  Offset first_lean_let_ = no_offset;
  bool is_in_lean_let_ = false;
  bool is_in_head_ = false;
  bool is_at_side_start_ = true; ///< elsewhere `$` is likelier to be Haskell's
};

} // namespace

SkippedItem skip_item(Scanner& input, const SyntaxError& error) {
  return Skipper(input, error).run();
}

} // namespace codb
