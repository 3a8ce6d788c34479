#pragma once

#include "language/form.hpp"
#include "read/resolve/definitions.hpp"
#include "read/source/loader.hpp"
#include "term/syntax.hpp"

#include <span>

namespace codb {

namespace notation {
class Table;
} // namespace notation

// Limits on what is read. The limit on an item's size is Source::largest_item.
constexpr std::uint32_t widest_scope = 20'000'000;

/// Which language a reader accepts, and what it notes besides the terms.
struct ReadOptions {
  const Syntax* syntax = &Syntax::lambda();
  const Loader* loader = &no_files;
  Form form = Form::named;
  /// Those of a foreign form. With the form `named`, a description's own, if it has any.
  const notation::Table* notations = nullptr;
  /// A description's own, whatever the form. Imports and JSON records are in them.
  const notation::Table* own_notations = nullptr;
  bool takes_any_name = false; ///< such as `%t1`, since results are not written in codb's forms
  bool is_json = false;
  bool is_packed = false; ///< blc, with eight bits to a byte
  std::uint32_t base = 0; ///< the first index or level
  Numerals numerals = Numerals::church;
  bool letters = false;            ///< each letter is a variable, so `\xy.xy` binds two
  bool closed = false;             ///< a free name is an error
  bool lines = false;              ///< each line is an item, so none waits for the next
  bool keeps_names = false;        ///< binders keep their names, as hints
  bool wants_glossary = false;     ///< see ParsedItem
  bool wants_names_used = false;   ///< along with the glossary
  bool warns_of_types = false;     ///< that the type in `\x: t. e` is not checked
  bool has_unknowns = false;       ///< `?m` is a free name, which may also stand for data
  bool joins_equations = false;    ///< `a == b and c == d` is one item
  bool has_goals = false;          ///< an item is premises, and the syntax has its judgements
  bool has_exercises = false;      ///< an assertion may be `START ->> ?`
  bool is_built_in = false;        ///< the text is the prelude
  bool awaits_definitions = false; ///< free names are defined elsewhere, even in Elsa's files
  bool reads_failures = false;     ///< a `-- no result:` line is an item, and not a comment
  bool reads_hashes = false;       ///< a JSON record may be of the form `hash`
  /// For comparing and marking files: notes each definition's location, which definitions the terms
  /// use, and the Wording of each assertion.
  bool takes_inventory = false;
  /// For `execute`: gets the bytes that follow a packed term, which otherwise get a warning.
  std::string* bytes_after_term = nullptr;
  /// For `subst`: each defines what is to replace a free variable.
  std::span<const Definition> images{};
};

} // namespace codb
