#include "grammar/notated_terms.hpp"
#include "notation/table.hpp"
#include "read/parse/space_reader.hpp"

// The Scanner's part in reading text that is in the user's own notations.
namespace codb {

class Scanner::NotatedSpaceReader : public SpaceReader {
public:
  using SpaceReader::holds;

  NotatedSpaceReader(Scanner& input, bool is_on_new_line, bool expects_bare)
      : SpaceReader(input, is_on_new_line), lexicon_(input.notations_->lexicon()),
        expects_bare_(expects_bare) {}

  /// A sign such as `%` starts no comment if it is only the start of a longer token.
  bool holds(grammar::notated::at_comment) {
    comment_ = nullptr;
    for (const notation::Comment& comment : lexicon_.comments()) {
      const bool is_longer = comment_ == nullptr || comment.opener.size() > comment_->opener.size();
      if (is_longer && rest().starts_with(comment.opener)) comment_ = &comment;
    }
    return comment_ != nullptr && lexicon_.token_length_at(rest()) <= comment_->opener.size() &&
           !input_.is_unclosed(input_.offset());
  }

  [[nodiscard]] bool holds(grammar::notated::at_own_comment) const {
    if (input_.empty() || input_.notations_->dialect() != notation::Dialect::described)
      return false;
    if (input_.peek_char() == '#') return !expects_bare_ && lexicon_.token_length_at(rest()) == 0;
    return lexicon_.token_length_at(rest()) < 2;
  }

  /// A block that is never closed is no comment, so the error is reported where it opens.
  void read(grammar::notated::comment_text) {
    if (comment_->closer.empty()) {
      pass<grammar::rest_of_line>(input_);
      return;
    }
    const Offset opener = input_.offset();
    input_.bump(comment_->opener.size());
    while (!rest().starts_with(comment_->closer)) {
      if (input_.empty()) {
        input_.note_unclosed(opener);
        return input_.rewind_to(opener);
      }
      const bool ends_line = input_.peek_char() == '\n';
      input_.bump();
      if (ends_line && input_.empty() && !input_.stops_at_lines_) input_.fetch_lines();
    }
    input_.bump(comment_->closer.size());
  }

private:
  [[nodiscard]] std::string_view rest() const { return {input_.current(), input_.size(0)}; }

  const notation::Lexicon& lexicon_;
  bool expects_bare_;
  const notation::Comment* comment_ = nullptr;
};

void Scanner::pass_notated_gap(bool expects_bare) {
  const Offset token_end = offset_;
  if (!empty() && peek_char() == ' ') bump();
  if (!empty() && !notations_->lexicon().may_start_gap(peek_char())) return;
  offset_ = token_end;
  NotatedSpaceReader reader(*this, false, expects_bare);
  reader.run<grammar::notated::gap>(reader);
  if (empty() && before(token_end) != '\n') end_of_last_token_ = token_end;
}

void Scanner::start_notated_line() {
  NotatedSpaceReader reader(*this, true, false);
  reader.run<grammar::seq<grammar::line_start, grammar::notated::gap>>(reader);
}

/// `x = y` defines `x`, unless `=` is a notation's and can go on from a name. `:=` always defines.
bool Scanner::at_notated_definition() {
  if (notations_->dialect() != notation::Dialect::described ||
      !is_at<grammar::definition_start>(*this))
    return false;
  const Offset start = offset_;
  pass<grammar::token<grammar::name>>(*this);
  const std::string_view sign(current(), size(0));
  const bool is_definition =
      sign.starts_with(":=") || !notations_->goes_on_from_name(sign, has_goals_);
  offset_ = start;
  return is_definition;
}

bool Scanner::at_next_bracketed_term() const {
  if (notations_ == nullptr || empty()) return false;
  const notation::Dialect dialect = notations_->dialect();
  const bool has_brackets =
      dialect == notation::Dialect::sexp || dialect == notation::Dialect::tree;
  return has_brackets && std::string_view("([{").find(peek_char()) != std::string_view::npos &&
         std::string_view(")]}").find(before(end_of_text_before())) != std::string_view::npos;
}

} // namespace codb
