#pragma once

#include "command/options/options.hpp"
#include "session/input.hpp"
#include "session/settings.hpp"

// Options that several commands have. Each group fills in the settings that it derives from, which
// are in session/settings.hpp. A command holds the groups that it takes.
namespace codb {

/// What to read, and how.
struct InputOptions : ReadSettings {
  std::string from_file; ///< if the form is `notation`
  std::string syntax_file;
  std::vector<std::string> replaced_syntax_files; ///< by a later `--syntax`
  std::vector<std::string> load_files;
  std::vector<Input> definitions; ///< texts that are loaded after those files

  void declare(Options& options);
  // Parts of that, for a command that has few of them.
  void declare_form(Options& options);
  void declare_definitions(Options& options);
  void declare_base(Options& options);
  /// `--lines`, which the prompt lacks.
  void declare_lines(Options& options);
};

struct ReductionOptions : ReductionSettings {
  /// `strategies` is the help's list of those that the command can use.
  void declare(Options& options,
               const std::string& strategies = alternatives(strategy_names, "auto"));
  /// The same, under the present heading.
  void declare_strategy(Options& options,
                        const std::string& strategies = alternatives(strategy_names, "auto"));
};

/// How results look.
struct StyleOptions : Style {
  std::string to_file; ///< if the form is `notation`

  /// Whether `--to blc8` makes sense, as it does where each result is just one term.
  enum class Packing : std::uint8_t { refused, allowed };

  /// `--to`, for a command whose results are terms.
  void declare_form(Options& options, Packing packing = Packing::refused);
  void declare(Options& options);
};

struct LimitOptions : LimitSettings {
  bool is_max_memory_given = false; ///< if not, a container's limit holds too
  unsigned threads = 0;             ///< 0 for every core

  void declare(Options& options, std::uint64_t default_steps = Needs().default_steps);
  /// `--jobs`, for a client that has threads.
  void declare_threads(Options& options);
};

/// Whether the value of `--from` or `--to` is a file of notations, and not the name of a form.
[[nodiscard]] bool names_notation_file(const std::string& form);
/// What such a value stands for: `notation`, or one of `forms`. Throws UsageError, naming `option`.
[[nodiscard]] Form form_for(const std::string& option, const std::string& text,
                            std::span<const std::string_view> forms);
/// The ending of files in a form: `.sexp` for `sexp`, and `.uplc` for the notations of `uplc.syn`.
[[nodiscard]] std::string ending_of_form(Form form, const std::string& notation_file);

/// Throws UsageError if `--indices` comes with a form that it does not change.
void check_indices(const Style& style);
/// Throws UsageError if `--syntax` comes with an option that only the lambda calculus has.
void check_against_syntax(const InputOptions& input, const Style& style,
                          const ReductionSettings& reduction = {});

} // namespace codb
