#pragma once

#include "base/failure.hpp"
#include "language/form.hpp"
#include "term/syntax.hpp"
#include "term/term.hpp"
#include "write/output.hpp"

#include <unordered_map>
#include <unordered_set>

namespace codb {

namespace notation {
class Table;
} // namespace notation

/// What is written in place of closed subterms: `true` for `\a b. a`, `2` for a numeral, `[1, 2]`
/// for a list. TermFolder works it out.
struct Folding {
  std::unordered_map<NodeId, std::string> names;
  /// The same names as a set. No binder may take one, since it would capture it.
  std::unordered_set<std::string> reserved;
  /// These are written as their members, in square brackets.
  std::unordered_set<NodeId> lists;
};

/// A part of a text, counted from 0. `end` is just past it.
struct TextRange {
  std::size_t start = 0;
  std::size_t end = 0;
};

struct WriteOptions {
  Form form = Form::named;
  std::uint32_t base = 0; ///< the first de Bruijn index or level
  bool unicode = false;
  bool keeps_names = false;     ///< binders have the user's names, where they can
  std::uint64_t max_output = 0; ///< bytes; 0 for any number
  /// Around the redex in a trace. The reader takes braces as brackets, so a trace can be read back.
  std::string_view mark_start = "{";
  std::string_view mark_end = "}";
  bool marks_are_brackets =
      true; ///< else, in `latex`, a redex has the brackets that its place needs
  /// If set, the marks are not written. This gets the bytes of the output that the redex takes,
  /// with the brackets that its place needs.
  TextRange* marked_bytes = nullptr;
  /// Those of a foreign form. With `named` or `latex`, a description's own, if they are wanted.
  const notation::Table* notations = nullptr;
  /// A description's own, if they are wanted. Excerpts have them, whatever the form.
  const notation::Table* own_notations = nullptr;
  std::size_t prefix_levels =
      0; ///< so many, from the root down, are in the prefix form all the same
};

/// A term with all that is needed to show it.
struct Subject {
  const Store& store;
  const Syntax& syntax;
  /// The free variables. A subterm may be shown under further binders, which are named by depth.
  const Scope& scope;
  Term term;
  bool scope_is_inferred = false; ///< so the forms with names leave it out
  const Folding* folding = nullptr;
  /// Where names are kept, a binder that has none shadows another wherever it can.
  bool reuses_names = false;

  /// The name to write in place of `node`, if there is one.
  [[nodiscard]] const std::string* folded_name(NodeId node) const {
    if (folding == nullptr) return nullptr;
    const auto found = folding->names.find(node);
    return found == folding->names.end() ? nullptr : &found->second;
  }
};

/// The text would be longer than `max_output`. What was written so far stays in the output.
class OutputTooLarge : public Failure {
public:
  explicit OutputTooLarge(std::uint64_t limit);
};

/// Writes the term on one line, without the line's end. Throws Failure if the form cannot hold it.
void write_term(Output& out, const Subject& subject, const WriteOptions& options);

/// At most about `characters` of the named form, whatever the term's size.
[[nodiscard]] std::string excerpt_of(const Subject& subject, WriteOptions options,
                                     std::size_t characters);

} // namespace codb
