#pragma once

#include "read/item.hpp"
#include "term/term.hpp"

// The items of two inputs each have a scope of their own, and may have been stored as hashes. These
// make their terms comparable.
namespace codb {

[[nodiscard]] Term only_term_of(Store& store, const ParsedItem& item);

/// The terms of two items in one scope, where free variables with one name are the same.
struct TermPair {
  TermPair(Store& store, const ParsedItem& left_item, const ParsedItem& right_item);
  /// With other programs in place of the items' own, such as their normal forms.
  TermPair(Store& store, const ParsedItem& left_item, const DeBruijn& left_program,
           const ParsedItem& right_item, const DeBruijn& right_program);

  Scope scope;
  Term left;
  Term right;
};

/// What `term`, which is in the scope of `item`, is written as in the form `hash`.
[[nodiscard]] std::string hash_as_stored(Store& store, const Syntax& syntax, const ParsedItem& item,
                                         Term term);

} // namespace codb
