#pragma once

#include <cstdint>
#include <string_view>

namespace codb {

/// What an error or a warning is about, for programs. The wording of a message may change from one
/// release to the next, but the name of its code does not.
enum class Code : std::uint8_t {
  // One for each Reason, in its order. `bad_input` is for a fault that has no code of its own.
  bad_input,
  step_limit,
  work_limit,
  time_limit,
  memory_limit,
  output_limit,
  size_limit,
  stored_limit,
  cancelled,
  loops,
  stored_undecided, ///< a stored result that has the status of a loop, but does not prove one

  // Errors in reading.
  unreadable_input, ///< it cannot be opened or read, or is not text
  import_failed,
  import_cycle,
  unexpected_token,
  unexpected_end,
  unclosed_bracket, ///< or a `let` with no `in`
  bad_name,
  bad_literal,
  duplicate_name,
  unknown_name,    ///< of a constructor, a sort or a count
  free_name,       ///< where a term must be closed
  undeclared_name, ///< in an item that declares its scope, such as `x |- y`
  index_out_of_scope,
  bad_definition,
  broken_definition, ///< a use of a definition that had an error
  wrong_arity,       ///< the number of arguments, or of an argument's binders
  wrong_sort,
  ambiguous_kind,
  bad_cover, ///< or thinning, in co-de-Bruijn input
  bad_rule,
  bad_notation, ///< in its declaration, or a text that the notations give two readings
  bad_record,   ///< of JSON

  usage, ///< an unknown command or option, or options that do not go together

  // Warnings.
  suspicious_name,   ///< such as a free `xy` under `\x y.`
  suspicious_syntax, ///< well formed, but seldom meant as it is read
  used_before_definition,
  mutual_recursion,
  shadowed_name,
  shadowed_rule,
  ignored_input,
  nothing_to_answer,
  ambiguous_value, ///< a result that is both `true` and Scott's zero
  not_confluent,
  incomplete_answer, ///< such as a unification that reduced nothing
  unused_rule,       ///< by the cases of a property
};

/// Such as `unexpected-token`.
[[nodiscard]] std::string_view name_of(Code code);

} // namespace codb
