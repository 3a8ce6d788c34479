#pragma once

#include "app/options/options.hpp"
#include "language/form.hpp"
#include "language/glossary.hpp"
#include "reduce/normalise.hpp"

// Options that several commands have. A command holds the groups that it takes.
namespace codb {

/// What to read, and how.
struct InputOptions {
  std::vector<InputArgument> arguments;
  std::optional<Form> from; ///< else by each file's ending
  bool from_json = false;
  bool from_packed_bits = false;
  std::string syntax_file;
  std::vector<std::string> replaced_syntax_files; ///< by a later `--syntax`
  std::vector<std::string> load_files;
  bool prelude = false;
  std::optional<Numerals> numerals; ///< else literals are Church's, and values are of either kind
  bool closed = false;
  bool letters = false;
  std::uint32_t base = 0;
  bool lines = false;
  bool warns_of_types = false;
  bool has_unknowns = false;
  bool joins_equations = false;
  bool has_goals = false;
  bool folds_as_written = false;   ///< of a term's names, `--fold` prefers one that the item used
  bool always_keeps_names = false; ///< even while the style does not show them

  void declare(Options& options);
  void declare_lines(Options& options);
};

struct ReductionOptions {
  Strategy strategy = Strategy::automatic;
  bool eta = false;

  /// `strategies` is the help's list of those that the command can use.
  void declare(Options& options,
               const std::string& strategies =
                   "auto (default), hereditary, lazy, normal, applicative, head, name or value");
};

/// How results look.
struct StyleOptions {
  Form to = Form::named;
  bool json = false;
  bool unicode = false;
  bool fold = false;
  bool values = false;
  bool keep_names = false;
  bool is_naming_given = false; ///< by `--keep-names` or `--no-keep-names`

  /// For a command whose results are terms.
  void declare_form(Options& options);
  void declare(Options& options);
};

/// A limit on steps, and how the help writes it.
struct StepLimit {
  std::uint64_t count;
  std::string_view text;
};

/// What each term may cost, where 0 is no limit, and whether to say what it did cost.
struct LimitOptions {
  bool stats = false;
  StepLimit default_steps{10'000'000'000, "1e10"};
  std::optional<std::uint64_t> max_steps;
  std::uint64_t max_memory = std::uint64_t{4} << 30U;
  bool is_max_memory_given = false; ///< if not, a container's limit holds too
  std::uint64_t max_output = std::uint64_t{256} << 20U;
  double timeout = 0;
  unsigned threads = 0; ///< 0 for every core

  void declare(Options& options);
};

/// Throws UsageError if `--syntax` comes with an option that only the lambda calculus has.
void check_against_syntax(const InputOptions& input, const StyleOptions& style,
                          const ReductionOptions& reduction = {});

} // namespace codb
