#pragma once

#include <cstdint>
#include <string_view>

namespace codb {

/// What a user could do about a message, where that depends on how codb is called: by a flag at the
/// command line, or by an argument in a program. The library says which advice applies, and the
/// client has the words. Those of the command line are in command/advice.cpp.
enum class Advice : std::uint8_t {
  none,

  // Limits.
  raise_step_limit,
  raise_time_limit,
  raise_memory_limit,
  raise_output_limit,
  or_keep_sharing,
  raise_term_limit,

  // Another way to reduce or to compare.
  try_automatic_strategy,
  try_lazy_strategy,
  depth_shows_start,
  depth_shows_rest,
  compare_boehm_trees,
  assume_termination,
  unify_up_to_beta,
  unify_up_to_rules,

  // Another way to write.
  write_indices,
  write_prefix_form,
  or_write_foreign_form,
  or_load_prelude,
  choose_numerals,

  // Another way to read.
  read_as_names,
  read_as_indices,
  aside_read_as_indices,
  read_as_bits,
  surely_read_as_bits,
  split_letters,
  split_digits,
  split_indices,
  count_from_zero,
  count_from_one,
  prelude_has_arithmetic,
  give_description,
  describe_constructors,
  give_as_text,
  load_as_definitions,
  give_stored_form,

  // The setting that makes something a fault.
  because_closed,
  because_base_one,
  name_substitution,
  or_loaded_files,
  and_given_definitions,
  name_values,

  // Another command.
  run_check,
  is_for_check,
  run_type,
  run_trace,
  or_run_prompt,
  tests_of_marking,

  // What `diff` has not compared.
  compare_definitions,
  check_assertions,
  compare_definitions_and_check,

  // Text that another program has written.
  read_as_sexp,
  read_as_haskell,
  read_as_tree,
};

/// Gives the words for some advice, with the punctuation that joins them to a message.
using Advisor = std::string_view (*)(Advice);

} // namespace codb
