#pragma once

#include "read/chunk.hpp"
#include "read/lint/early_uses.hpp"
#include "read/lint/foreign_text.hpp"
#include "read/lint/would_be_definitions.hpp"
#include "read/parse/item_parser.hpp"
#include "read/text/importer.hpp"

namespace codb {

/// Turns codb's own text into items, one after another, and keeps what earlier items mean for later
/// ones. Each item takes three calls: `input().start_item()`, `parse` and `finish`.
class SequentialReader {
public:
  SequentialReader(Source& source, const ReadOptions& options, Definitions& definitions,
                   Importer importer);
  /// For a chunk of the text of `whole`, with all that `whole` knows so far.
  SequentialReader(Chunk& chunk, const SequentialReader& whole);

  /// Reads the item's text. It defines nothing yet, so the caller may still give up.
  [[nodiscard]] ItemShape parse(ParsedItem& item);
  /// Carries out a definition or an import, or links and checks the item's terms.
  void finish(ParsedItem& item, const ItemShape& shape);

  /// For the reader of a chunk: whether it has met something that changes the warnings of later
  /// text.
  [[nodiscard]] bool knows_more_than(const SequentialReader& whole) const;

  [[nodiscard]] Scanner& input() { return input_; }
  [[nodiscard]] EarlyUses& early_uses() { return early_uses_; }

private:
  [[nodiscard]] std::shared_ptr<const Chain> chain_of(const ItemShape& shape);
  [[nodiscard]] bool may_be_foreign(const ItemShape& shape) const;
  /// Runs `check`, and makes any failure of it the item's. False if there is one.
  bool check_item(ParsedItem& item, auto check);
  [[nodiscard]] Fragment finish_fragment(ParsedItem& item);
  void finish_statement(ParsedItem& item, const ItemShape& shape);
  [[nodiscard]] bool may_be_meant_as_definition(const ParsedItem& item,
                                                const ItemShape& shape) const;
  void finish_terms(ParsedItem& item, const ItemShape& shape);
  void finish_definition(ParsedItem& item, const ItemShape& shape);
  void warn_if_second_clause(const Symbol& symbol, const ItemShape& shape, ParsedItem& item);
  void finish_import(ParsedItem& item, Span literal);

  Source& source_;
  const ReadOptions& options_;
  Definitions& definitions_;
  Importer importer_;
  Scanner input_;
  Builder builder_;
  const Definition* last_clause_ = nullptr; ///< the last definition, if it has parameters
  EarlyUses early_uses_{definitions_};
  WouldBeDefinitions would_be_definitions_;
  ForeignText foreign_text_{*options_.syntax};
  Chunk* chunk_ = nullptr; ///< if it reads one, and not a whole input
};

} // namespace codb
