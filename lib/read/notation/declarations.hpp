#pragma once

#include "notation/table.hpp"
#include "read/description/file.hpp"

namespace codb {

/// Gathers the `notation` declarations of some files into a table.
class NotationDeclarations {
public:
  /// `judgements` is their sort, if `syntax` has one.
  NotationDeclarations(const Syntax& syntax, std::optional<Sort> judgements)
      : syntax_(syntax), judgements_(judgements) {}

  /// Reads the declaration at which the file stands. Throws SyntaxError.
  void read(DescriptionFile& file);

  /// Throws ImportedError if some text would have two readings, or some term none.
  [[nodiscard]] std::shared_ptr<const notation::Table> table(notation::Dialect dialect) const;

private:
  void check_nameless_binders(const notation::Table& table) const;
  [[noreturn]] void refuse(const notation::Table& table, const notation::Notation* notation,
                           const std::string& message) const;

  const Syntax& syntax_;
  std::optional<Sort> judgements_;
  std::vector<notation::Notation> notations_;
  std::vector<Location> locations_; ///< of their templates
  std::vector<notation::Comment> comments_;
  notation::LexicalSettings settings_;
};

} // namespace codb
