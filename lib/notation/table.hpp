#pragma once

#include "notation/parser.hpp"

#include <memory>
#include <mutex>

namespace codb::notation {

/// All the notations of a syntax, as the reader and the printer use them. Once it is made, any
/// number of threads may share it.
class Table {
public:
  /// Outside the built-in dialects, each constructor also gets its prefix form, and variables may
  /// be bare. `judgements` is their sort, if `syntax` has one.
  Table(Syntax syntax, std::vector<Notation> notations, std::span<const Comment> comments,
        Dialect dialect, std::optional<Sort> judgements = std::nullopt,
        LexicalSettings settings = {});

  [[nodiscard]] Dialect dialect() const { return dialect_; }
  [[nodiscard]] const Syntax& syntax() const { return syntax_; }
  [[nodiscard]] const Lexicon& lexicon() const { return lexicon_; }
  [[nodiscard]] const Grammar& grammar() const { return *grammar_; }
  /// In the order in which they were given, and then those that were added.
  [[nodiscard]] const std::deque<Notation>& notations() const { return notations_; }

  /// A constructor's, the preferred one first. Any prefix form is last.
  [[nodiscard]] std::span<const Notation* const> notations_of(Label label) const {
    return by_constructor_[syntax_.place_of(label)];
  }
  /// The first of them that is not for a special case, such as `cons(x, nil)` or `pi(a, _. b)`.
  [[nodiscard]] const Notation& general_notation_of(Label label) const;
  /// Whether the text has no way to refer to what this field binds.
  [[nodiscard]] bool hides_binders(const Notation& notation, std::uint32_t field) const;
  /// How a variable of this sort is printed by its name, and by its position. The second may be
  /// null.
  [[nodiscard]] const Notation* by_name(Sort sort) const {
    return variables_[static_cast<std::size_t>(sort)].by_name;
  }
  [[nodiscard]] const Notation* by_position(Sort sort) const {
    return variables_[static_cast<std::size_t>(sort)].by_position;
  }
  /// Whether a bound variable is printed by its position even where its binder shows a name.
  [[nodiscard]] bool prefers_position(Sort sort) const {
    return variables_[static_cast<std::size_t>(sort)].prefers_position;
  }

  /// Whether `[` is a notation's, and not only the start of a spine.
  [[nodiscard]] bool has_square_brackets() const { return lexicon_.is_template_token("["); }
  /// Whether each template closes as many brackets as it opens, so that no term ends inside one.
  [[nodiscard]] bool has_paired_brackets() const { return has_paired_brackets_; }
  /// Whether a term, or else a judgement, can start with a name and then the token that `text`
  /// starts with.
  [[nodiscard]] bool goes_on_from_name(std::string_view text, bool may_be_judgement) const;
  [[nodiscard]] std::optional<Sort> judgements() const { return judgements_; }

  /// Gives a parser back to its table, which keeps it for what it has learnt of the grammar.
  struct GiveBack {
    const Table* table;
    void operator()(Parser* parser) const;
  };
  using BorrowedParser = std::unique_ptr<Parser, GiveBack>;
  [[nodiscard]] BorrowedParser borrow_parser() const;

private:
  struct VariableNotations {
    const Notation* by_name = nullptr;
    const Notation* by_position = nullptr;
    bool prefers_position = false;
  };

  void add_usual_notations();
  void sort_notations();

  Syntax syntax_;
  Dialect dialect_;
  std::optional<Sort> judgements_;
  bool has_paired_brackets_ = true;
  std::deque<Notation> notations_;
  Lexicon lexicon_;
  std::optional<Grammar> grammar_;
  std::vector<std::vector<const Notation*>> by_constructor_;
  std::vector<VariableNotations> variables_; ///< by sort
  mutable std::mutex parsers_mutex_;
  mutable std::vector<std::unique_ptr<Parser>> idle_parsers_;
};

} // namespace codb::notation
