#pragma once

#include "notation/table.hpp"
#include "read/parse/scanner.hpp"
#include "read/resolve/builder.hpp"
#include "read/terms/term_readers.hpp"

namespace codb {

/// Reads a term in the notations of the builder's options. It parses first and resolves names
/// afterwards, so a caller may try one reading of the text, rewind, and try another.
class NotatedTermParser {
public:
  NotatedTermParser(Scanner& input, Builder& builder)
      : input_(input), builder_(builder), table_(*builder.options().notations),
        parser_(table_.borrow_parser()) {}

  /// A term of this sort, or of any. It goes as far as its notations can go on. On failure the
  /// input stands at the token at fault.
  [[nodiscard]] bool parse(std::optional<Sort> sort = std::nullopt, TermEnd end = TermEnd::natural);
  /// For what `parse` has stopped at: which tokens could have come there.
  [[nodiscard]] SyntaxError error();
  /// Gives the term that has been parsed to the builder. Throws SyntaxError.
  void build();

private:
  [[nodiscard]] std::string_view rest() const { return {input_.current(), input_.size(0)}; }
  [[nodiscard]] notation::Token next_token(notation::Expecting expecting);
  [[nodiscard]] notation::Token in_context(const notation::Token& token);
  [[nodiscard]] bool is_contextual_constant(std::string_view word) const;
  [[nodiscard]] bool take(notation::Token& token);
  [[nodiscard]] bool may_end_at_and() const;
  [[nodiscard]] bool may_end_before(const notation::Token& token);
  [[nodiscard]] bool take_as_name(const notation::Token& token, std::uint32_t place);
  [[nodiscard]] bool is_at_sequel();
  [[nodiscard]] std::string expected_text();
  [[nodiscard]] std::string_view hint_about(const notation::Token& token);

  Scanner& input_;
  Builder& builder_;
  const notation::Table& table_;
  notation::Table::BorrowedParser parser_;
  Offset start_ = 0;
  TermEnd end_ = TermEnd::natural;
  notation::TreeId root_ = notation::TreeId::none;
};

/// Resolves the names of a parse tree whose text starts at `start`, and adds its term to the
/// builder.
void build_parse_tree(const notation::ParseTree& tree, notation::TreeId root, Offset start,
                      const Scanner& input, Builder& builder);

} // namespace codb
