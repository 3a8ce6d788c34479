#pragma once

#include "read/parse/actions.hpp"

namespace codb {

/// The actions of grammar/lexical/space.hpp, for one gap.
class Scanner::SpaceReader : public GrammarReader {
public:
  SpaceReader(Scanner& input, bool is_on_new_line)
      : GrammarReader(input), is_on_new_line_(is_on_new_line) {
    line_.gap_start = input.offset();
  }

  /// `self` is this reader, as the class that has all its actions.
  template <class Rule> void run(auto& self) {
    parse<Rule>(self);
    line_.first_token = input_.offset();
    if (is_on_new_line_) input_.add_line(line_);
  }

  void on(Matched<grammar::line_end>) {
    if (input_.empty() && !input_.stops_at_lines_) input_.fetch_lines();
    line_.indent = 0;
    is_on_new_line_ = true;
  }
  void on(Matched<grammar::indentation> blanks) { line_.indent = columns_of(input_.text(blanks)); }
  void on(Matched<grammar::blank_line>) { line_.follows_blank_line = true; }

  void on(Matched<grammar::comment_start>) { was_on_new_line_ = is_on_new_line_; }
  template <grammar::spelling word> void on(Matched<grammar::comment_opener<word>> opener) {
    openers_.push_back(opener.offset);
  }
  template <grammar::spelling word> void on(Matched<grammar::comment_closer<word>>) {
    const bool nests = word.view() != "*/";
    openers_.resize(nests ? openers_.size() - 1 : 0);
  }
  bool holds(grammar::comment_is_over) {
    if (openers_.empty()) return true;
    if (input_.empty()) {
      for (const Offset opener : std::exchange(openers_, {})) input_.note_unclosed(opener);
      is_on_new_line_ = was_on_new_line_;
    }
    return false;
  }

  void on(Matched<grammar::doubtful_comment> comment) {
    if (comment.offset < input_.comments_seen_to_) return;
    input_.comments_seen_to_ = comment.end();
    if (!is_on_new_line_) input_.doubtful_comments_.push_back(comment);
  }

  [[nodiscard]] bool holds(grammar::in_latex_item) const {
    return input_.is_latex_ &&
           (!is_on_new_line_ || input_.delimiters_ > 0 || line_.indent > input_.item_indent_);
  }

private:
  static std::uint16_t columns_of(std::string_view indentation);

  bool is_on_new_line_;
  bool was_on_new_line_ = false;
  Line line_;
  std::vector<Offset> openers_;
};

} // namespace codb
