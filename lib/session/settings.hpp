#pragma once

#include "base/sizes.hpp"
#include "language/form.hpp"
#include "language/glossary.hpp"
#include "reduce/normalise.hpp"

// What a user may choose, as plain values. The command line fills them in from its options.
namespace codb {

/// How inputs are read.
struct ReadSettings {
  std::optional<Form> from; ///< else by each file's ending
  bool from_json = false;
  bool from_packed_bits = false;
  bool prelude = false;
  bool closed = false;
  bool letters = false;
  std::optional<Numerals> numerals; ///< else literals are Church's, and values are of either kind
  std::uint32_t base = 0;
  bool lines = false;
};

struct ReductionSettings {
  Strategy strategy = Strategy::automatic;
  bool eta = false;
};

/// How results look.
struct Style {
  Form to = Form::named;
  bool is_form_given =
      false;            ///< so `named` is the prefix form, even if a description has notations
  bool indices = false; ///< the forms `sexp`, `haskell` and `tree` give binders no names
  bool to_packed_bits = false; ///< the form is `blc`, with eight bits to a byte and no line end
  bool arrows = false;         ///< a trace in `latex` is one `align*`
  bool json = false;
  bool has_node_tables = true; ///< in the records of terms
  bool unicode = false;
  bool fold = false;
  bool values = false;
  bool keep_names = false;
  bool is_naming_given = false; ///< the user has chosen `keep_names`, which is not just the default
  bool colour = false;          ///< text may have a terminal's escape codes
};

/// What each question may cost, where 0 is no limit, and whether to say what it did cost.
struct LimitSettings {
  bool stats = false;
  std::optional<std::uint64_t> max_steps; ///< else the command's default
  std::uint64_t max_memory = std::uint64_t{has_wide_addresses ? 4 : 1} << 30U;
  std::uint64_t max_output = std::uint64_t{256} << 20U;
  std::optional<double> timeout; ///< in seconds; else the command's default
};

/// What a command needs of its session. Each header of answer/ has those of its command.
struct Needs {
  /// Which items of an input it answers. A problem is a term or an assertion.
  enum class Items : std::uint8_t { terms, assertions, problems };

  Items items = Items::terms;
  std::uint64_t default_steps = 10'000'000'000;
  double default_seconds = 0;
  bool writes_terms = true; ///< that must read back, so a free name such as `%t1` may be refused
  // These are passed on as ReadOptions.
  bool warns_of_types = false;
  bool has_unknowns = false;
  bool joins_equations = false;
  bool has_goals = false;
  bool keeps_names = false;      ///< even while the style does not show them
  bool folds_as_written = false; ///< of several names for a term, it prefers one that the item used
};

struct Settings {
  ReadSettings read;
  Style style;
  LimitSettings limits;
  Needs needs;
};

} // namespace codb
