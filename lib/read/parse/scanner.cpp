#include "read/parse/scanner.hpp"

#include "grammar/lexical/signed_names.hpp"
#include "read/parse/space_reader.hpp"
#include "read/source/latex.hpp"
#include "read/source/unicode.hpp"

namespace codb {
namespace {

// Under other names, since `Control` sends the rules themselves here.
struct WholeGap : grammar::gap {};
struct WholeName : grammar::any_name {};

bool is_scheme_file(const std::filesystem::path& path) {
  return path.extension() == ".scm" || path.extension() == ".rkt";
}

} // namespace

std::uint16_t Scanner::SpaceReader::columns_of(std::string_view indentation) {
  constexpr std::size_t tab_width = 8;
  std::size_t columns = 0;
  while (!indentation.empty()) {
    const unicode::Character next = unicode::first_of(indentation);
    if (next.code == '\t') columns |= tab_width - 1;
    if (next.code != '\f' && !unicode::is_invisible(next.code)) ++columns;
    indentation.remove_prefix(next.length);
  }
  return static_cast<std::uint16_t>(std::min<std::size_t>(columns, UINT16_MAX));
}

Scanner::Scanner(Source& source, const ReadOptions& options)
    : source_(source), syntax_(*options.syntax), stops_at_lines_(options.lines),
      is_lambda_(options.syntax->is_lambda() && options.notations == nullptr),
      is_named_lambda_(is_lambda_ && options.form == Form::named),
      is_scheme_(is_lambda_ && is_scheme_file(source.path())),
      stars_are_free_(options.form != Form::codb && !is_scheme_),
      reads_failures_(options.reads_failures), has_unknowns_(options.has_unknowns),
      has_goals_(options.has_goals), notations_(options.notations), lines_(1) {}

const Scanner::Line& Scanner::line() const {
  if (offset_ >= last_line_start_) return lines_.back();
  const auto next = std::ranges::upper_bound(lines_, offset_, {}, &Line::first_token);
  return next == lines_.begin() ? *next : *std::prev(next);
}

/// Backtracking passes the same line again.
void Scanner::add_line(const Line& line) {
  if (line.first_token > last_line_start_) {
    lines_.push_back(line);
    last_line_start_ = line.first_token;
    return;
  }
  const auto place = std::ranges::lower_bound(lines_, line.first_token, {}, &Line::first_token);
  if (place != lines_.end() && place->first_token == line.first_token) *place = line;
  else lines_.insert(place, line);
  last_line_start_ = lines_.back().first_token;
}

bool Scanner::fetch_lines() {
  std::string_view lines = source_.lines_from(end_);
  if (stops_at_lines_) lines = lines.substr(0, lines.find('\n') + 1);
  end_ += lines.size();
  text_ = source_.text(text_start_, 0).data();
  has_met_end_ = lines.empty();
  return !has_met_end_;
}

void Scanner::release() {
  text_start_ = offset();
  text_ = source_.text(text_start_, 0).data();
  source_.release_before(text_start_);
}

bool Scanner::start() {
  while (empty()) {
    lines_.resize(1);
    last_line_start_ = lines_.back().first_token;
    if (!fetch_lines()) return false;
    if (notations_ != nullptr) {
      start_notated_line();
    } else {
      SpaceReader reader(*this, true);
      reader.run<grammar::seq<grammar::line_start, WholeGap>>(reader);
    }
  }
  return true;
}

bool Scanner::start_item() {
  is_latex_ = delimiters_ > 0;
  follows_odd_semicolon_ = false;
  while (start() && peek_char() == ';') {
    const bool follows_bracket = before(offset()) == ' ' && before(offset() - 1) == ')';
    follows_odd_semicolon_ = at_line_start() || follows_bracket || before(offset()) == ';';
    pass<grammar::semicolon>(*this);
  }
  if (empty()) return false;
  follows_odd_semicolon_ = follows_odd_semicolon_ && !at_line_start();
  item_start_ = offset_;
  item_indent_ = line().indent;
  while (lines_.size() > 1 && lines_[1].first_token <= offset_) lines_.pop_front();
  delimiters_at_start_ = delimiters_;
  depth_ = 0;
  while (!doubtful_comments_.empty() && doubtful_comments_.front().offset < offset()) {
    doubtful_comments_.pop_front();
  }
  release();
  return true;
}

bool Scanner::is_at_clean_break() const {
  const bool has_looked_ahead = has_met_end_ || last_line_start_ > offset_ ||
                                unclosed_end_ > offset_ || comments_seen_to_ > offset_;
  if (has_looked_ahead || empty() || delimiters_ > 0) return false;
  return (before(offset_) == '\n' && at_line_start()) ||
         std::string_view(current(), size(0)).starts_with(";\n");
}

std::string_view Scanner::lines_ahead(Offset offset, std::size_t bytes) {
  const std::string_view lines = source_.lines_ahead(offset, bytes);
  text_ = source_.text(text_start_, 0).data();
  return lines;
}

void Scanner::skip_to_line(Offset offset, std::uint64_t line) {
  offset_ = end_ = text_start_ = last_line_start_ = offset;
  lines_.assign(1, {offset});
  source_.release_before_line(offset, line);
  fetch_lines();
}

void Scanner::restart_item(bool as_latex) {
  offset_ = item_start_;
  delimiters_ = delimiters_at_start_;
  depth_ = 0;
  is_latex_ = as_latex;
}

bool Scanner::pass_gap() {
  if (notations_ != nullptr) {
    pass_notated_gap(false);
    return true;
  }
  if (pass<grammar::fast_gap>(*this)) return true;
  const Offset token_end = offset();
  if (pass<grammar::fast_line_break>(*this)) {
    add_line({.first_token = offset_, .gap_start = token_end});
    return true;
  }
  SpaceReader reader(*this, false);
  reader.run<WholeGap>(reader);
  if (empty() && before(token_end) != '\n') end_of_last_token_ = token_end;
  return true;
}

bool Scanner::pass_name() {
  if (is_at<grammar::fast_punctuation>(*this)) return false;
  return pass<grammar::fast_name>(*this) || (!is_lambda_ && pass_signed_name()) ||
         pass<WholeName>(*this);
}

bool Scanner::pass_signed_name() {
  const Offset start = offset_;
  if (!pass<grammar::signed_name>(*this)) return false;
  const std::string_view name = text(Passed(start, *this));
  if (syntax_.find_constructor(name) || syntax_.find_sort(name)) return true;
  rewind_to(start);
  return false;
}

bool Scanner::at_definition() {
  return notations_ != nullptr ? at_notated_definition() : is_at<grammar::definition_start>(*this);
}

void Scanner::take_line_for_scheme() {
  const Offset here = offset_;
  pass<grammar::rest_of_line>(*this);
  forms_end_ = std::exchange(offset_, here);
}

bool Scanner::at_next_form() {
  if (!is_at<grammar::form_start>(*this)) return false;
  const Offset here = std::exchange(offset_, std::max(item_start_, scheme_checked_to_));
  bool is_scheme = true;
  while (is_scheme && offset_ < here) is_scheme = pass<grammar::scheme_piece>(*this);
  is_scheme = is_scheme && pass<grammar::scheme_line>(*this);
  if (is_scheme) scheme_checked_to_ = offset_;
  offset_ = here;
  return is_scheme;
}

bool Scanner::at_latex_marker() { return is_at<grammar::latex_marker>(*this); }

Span Scanner::next_token() {
  const Offset begin = offset_;
  pass<grammar::any_token>(*this);
  const Span token = Passed(begin, *this);
  offset_ = begin;
  return token;
}

Offset Scanner::end_of_text_before() const {
  Offset end = at_line_start() && line().gap_start > item_start_ ? line().gap_start : offset_;
  while (end > item_start_ && (before(end) == ' ' || before(end) == '\t' || before(end) == '\n'))
    --end;
  return end;
}

Span Scanner::take_token() {
  const Span token = next_token();
  bump(token.length);
  if (empty()) add_line({offset_}); // only an unclosed comment takes the last line end
  pass_gap();
  return token;
}

std::optional<Span> Scanner::take_doubtful_comment() {
  if (doubtful_comments_.empty() || doubtful_comments_.front().offset >= offset()) {
    return std::nullopt;
  }
  const Span comment = doubtful_comments_.front();
  doubtful_comments_.pop_front();
  return comment;
}

bool Scanner::holds(grammar::at_greek_command) const {
  return latex::starts_with_greek_letter({current(), size(0)});
}

bool is_name(std::string_view spelling, const Syntax& syntax) {
  if (unicode::find_misfit(spelling)) return false;
  if (unicode::is_ascii(spelling) && spelling.find_first_of("-?") == std::string_view::npos) {
    return true;
  }
  const std::string canonical = unicode::canonical_name(spelling);
  const auto source = Source::of_text("", canonical);
  ReadOptions options;
  options.syntax = &syntax;
  Scanner input(*source, options);
  return input.start() && input.offset() == 0 && input.pass_name() &&
         input.offset() == canonical.size();
}

} // namespace codb
