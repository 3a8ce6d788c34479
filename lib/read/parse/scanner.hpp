#pragma once

#include "grammar/latex.hpp"
#include "read/options.hpp"
#include "read/source/source.hpp"

#include <deque>
#include <tao/pegtl/eol.hpp>
#include <tao/pegtl/internal/marker.hpp>
#include <unordered_set>

namespace codb {

/// A Source as PEGTL's input. It fetches lines as the grammar passes their ends, and answers the
/// grammar's questions about layout (does a new item start here?) and dialect (is this LaTeX?).
class Scanner {
public:
  /// Nothing is read until `start` or `start_item`.
  Scanner(Source& source, const ReadOptions& options);

  [[nodiscard]] Offset offset() const { return offset_; }
  void rewind_to(Offset offset) { offset_ = offset; }
  [[nodiscard]] std::string_view text(Span span) const {
    return source_.text(span.offset, span.length);
  }
  /// The byte before `offset`, or a line end at the start of the input.
  [[nodiscard]] char before(Offset offset) const { return source_.byte_before(offset); }

  /// Goes to the first token. False if there is none.
  bool start();
  /// Goes to the first token of the next item. False if there is none.
  [[nodiscard]] bool start_item();
  [[nodiscard]] Offset item_start() const { return item_start_; }
  [[nodiscard]] std::string_view item_so_far() const {
    return source_.text(item_start_, offset_ - item_start_);
  }
  /// Goes back to the start of the item, to read it another way.
  void restart_item(bool as_latex);
  /// Whether the item follows a ';' that looks like a Lisp comment, as in `(f x) ; apply it`.
  [[nodiscard]] bool follows_odd_semicolon() const { return follows_odd_semicolon_; }

  /// Between items: whether the text could be split here. A new scanner would then read the rest
  /// just as this one will, and nothing read so far has depended on text beyond this line.
  [[nodiscard]] bool is_at_clean_break() const;
  /// As Source::lines_ahead.
  [[nodiscard]] std::string_view lines_ahead(Offset offset, std::size_t bytes);
  /// Goes from one clean break to a later one, which the scanner of a chunk has reached.
  void skip_to_line(Offset offset, std::uint64_t line);

  [[nodiscard]] bool at_line_start() const {
    return offset_ <= last_line_start_ && line().first_token == offset_;
  }
  /// Whether this is the item's second line, and a blank one stands before it.
  [[nodiscard]] bool at_detached_line() const {
    return lines_.size() > 1 && lines_[1].first_token == offset_ && lines_[1].follows_blank_line;
  }
  /// Whether the layout starts a new item here: at a line that is indented no further than the
  /// item, or at a definition. The caller knows whether a bracket is still open.
  [[nodiscard]] bool at_new_item() {
    return at_line_start() &&
           (empty() || (delimiters_ == 0 && line().indent <= item_indent_) || at_definition());
  }
  /// Within its line, in bytes beyond the indent.
  [[nodiscard]] std::size_t column() const { return line().indent + offset_ - line().first_token; }
  [[nodiscard]] bool at_definition();
  [[nodiscard]] bool at_latex_marker();
  /// Whatever stands here, which is not the end.
  [[nodiscard]] Span next_token();
  Span take_token();
  /// For a message: the token that stands here, or an empty span at the end.
  [[nodiscard]] Span here() { return empty() ? Span{offset_} : next_token(); }
  /// Where the text before this place ends, leaving out the space and the comments between lines.
  [[nodiscard]] Offset end_of_text_before() const;
  /// Once the end of the input is reached: the place at which to report that something is missing.
  [[nodiscard]] Offset end_of_last_token() const { return end_of_last_token_; }

  /// Whether the item is in a Scheme file, or on a line that has proved to be Scheme.
  [[nodiscard]] bool is_among_forms() const { return item_start_ < forms_end_; }
  void take_line_for_scheme();
  /// In Scheme `(f x) (g y)` is two items, and not an application. After the first bracket has
  /// closed, this says whether the line is Scheme and another form starts here.
  [[nodiscard]] bool at_next_form();

  /// `$`, `\[` and the like. Indentation means nothing inside them, and they may span items.
  void open_delimiter() { ++delimiters_; }
  void close_delimiter() { --delimiters_; }
  void forget_delimiters() { delimiters_ = 0; }

  /// A bracket, `let` or comment that stays open is remembered, so that no text is searched twice.
  void note_unclosed(Offset opener) {
    unclosed_.insert(opener);
    unclosed_end_ = std::max(unclosed_end_, opener + 1);
  }
  [[nodiscard]] bool is_unclosed(Offset opener) const {
    return opener < unclosed_end_ && unclosed_.contains(opener);
  }

  /// Takes the next comment before this place that may have been meant as part of a term.
  [[nodiscard]] std::optional<Span> take_doubtful_comment();

  // The grammar's questions.
  [[nodiscard]] bool holds(grammar::lambda_calculus) const { return is_lambda_; }
  [[nodiscard]] bool holds(grammar::named_lambda_terms) const { return is_named_lambda_; }
  [[nodiscard]] bool holds(grammar::has_unknowns) const { return has_unknowns_; }
  [[nodiscard]] bool holds(grammar::scheme) const { return is_scheme_; }
  [[nodiscard]] bool holds(grammar::stars_are_free) const { return stars_are_free_; }
  [[nodiscard]] bool holds(grammar::latex) const { return is_latex_; }
  [[nodiscard]] bool holds(grammar::inside_delimiters) const { return delimiters_ > 0; }
  [[nodiscard]] bool holds(grammar::may_be_closed) const { return !is_unclosed(offset()); }
  [[nodiscard]] bool holds(grammar::result_may_start) const {
    return reads_failures_ && before(offset()) == '\n';
  }
  [[nodiscard]] bool holds(grammar::at_line_start) const { return at_line_start(); }
  [[nodiscard]] bool holds(grammar::at_new_item) { return at_new_item(); }
  [[nodiscard]] bool holds(grammar::at_greek_command) const;

  // Two rules that most rules contain are compiled once, here.
  [[gnu::noinline]] bool pass_gap();
  [[gnu::noinline]] bool pass_name();

  /// Runs `match`, unless the nesting is at its limit.
  bool one_level_down(auto match) {
    if (depth_ == deepest_kind) return false;
    ++depth_;
    const bool has_matched = match();
    --depth_;
    return has_matched;
  }

  // For text in the user's own notations.
  [[nodiscard]] const notation::Table* notations() const { return notations_; }
  /// With `expects_bare`, a `#` starts a string such as `#ff`, and no comment.
  void pass_notated_gap(bool expects_bare);
  /// After a whole S-expression or JSON value: whether another starts on the same line.
  [[nodiscard]] bool at_next_bracketed_term() const;

  // What PEGTL asks of an input.
  struct Passed : Span {
    Passed(Offset begin, const Scanner& input)
        : Span{begin, static_cast<std::uint32_t>(input.offset() - begin)} {}
  };
  using iterator_t = Offset;
  using action_t = Passed;
  using eol_t = tao::pegtl::eol::lf;

  template <tao::pegtl::rewind_mode mode> [[nodiscard]] auto mark() {
    return tao::pegtl::internal::marker<Offset, mode>(offset_);
  }
  [[nodiscard]] bool empty() const { return offset_ == end_; }
  [[nodiscard]] std::size_t size(std::size_t) const { return end_ - offset_; }
  [[nodiscard]] const char* current() const { return text_ + (offset_ - text_start_); }
  [[nodiscard]] char peek_char(std::size_t ahead = 0) const { return current()[ahead]; }
  [[nodiscard]] std::uint8_t peek_uint8(std::size_t ahead = 0) const {
    return static_cast<std::uint8_t>(peek_char(ahead));
  }
  void bump(std::size_t count = 1) { offset_ += count; }
  void bump_in_this_line(std::size_t count = 1) { bump(count); }

private:
  class SpaceReader;
  class NotatedSpaceReader;

  struct Line {
    Offset first_token = 0;
    std::uint16_t indent = 0; ///< in columns
    bool follows_blank_line = false;
    Offset gap_start = 0; ///< where the last token of an earlier line ends
  };

  [[nodiscard]] const Line& line() const;
  void add_line(const Line& line);
  bool pass_signed_name();
  void start_notated_line();
  [[nodiscard]] bool at_notated_definition();
  bool fetch_lines();
  void release();

  Offset offset_ = 0;
  const char* text_ = nullptr; ///< the text in hand, from `text_start_` to `end_`
  Offset text_start_ = 0;
  Offset end_ = 0;
  Source& source_;
  const Syntax& syntax_;
  bool stops_at_lines_;
  bool is_lambda_;
  bool is_named_lambda_;
  bool is_scheme_;
  bool stars_are_free_;
  bool reads_failures_;
  bool has_unknowns_;
  bool has_goals_;
  const notation::Table* notations_;
  bool has_met_end_ = false;
  bool is_latex_ = false;
  bool follows_odd_semicolon_ = false;
  std::deque<Line> lines_; ///< in order, from the item's first to the last that has been looked at
  Offset last_line_start_ = 0;
  Offset item_start_ = 0;
  std::uint16_t item_indent_ = 0;
  std::size_t delimiters_ = 0;
  std::size_t delimiters_at_start_ = 0;
  std::uint32_t depth_ = 0;
  Offset end_of_last_token_ = 0;
  std::unordered_set<Offset> unclosed_;
  Offset unclosed_end_ = 0; ///< past the last of them
  std::deque<Span> doubtful_comments_;
  Offset comments_seen_to_ = 0;
  Offset forms_end_ = is_scheme_ ? no_offset : 0;
  Offset scheme_checked_to_ = 0; ///< so that a line of many forms is searched once
};

/// Whether `spelling` may be a name in `syntax`.
[[nodiscard]] bool is_name(std::string_view spelling, const Syntax& syntax);

} // namespace codb
