#include "base/code.hpp"

namespace codb {

std::string_view name_of(Code code) {
  switch (code) {
  case Code::bad_input: return "bad-input";
  case Code::step_limit: return "step-limit";
  case Code::work_limit: return "work-limit";
  case Code::time_limit: return "time-limit";
  case Code::memory_limit: return "memory-limit";
  case Code::output_limit: return "output-limit";
  case Code::size_limit: return "size-limit";
  case Code::stored_limit: return "stored-limit";
  case Code::cancelled: return "cancelled";
  case Code::loops: return "loops";
  case Code::stored_undecided: return "stored-undecided";
  case Code::unreadable_input: return "unreadable-input";
  case Code::import_failed: return "import-failed";
  case Code::import_cycle: return "import-cycle";
  case Code::unexpected_token: return "unexpected-token";
  case Code::unexpected_end: return "unexpected-end";
  case Code::unclosed_bracket: return "unclosed-bracket";
  case Code::bad_name: return "bad-name";
  case Code::bad_literal: return "bad-literal";
  case Code::duplicate_name: return "duplicate-name";
  case Code::unknown_name: return "unknown-name";
  case Code::free_name: return "free-name";
  case Code::undeclared_name: return "undeclared-name";
  case Code::index_out_of_scope: return "index-out-of-scope";
  case Code::bad_definition: return "bad-definition";
  case Code::broken_definition: return "broken-definition";
  case Code::wrong_arity: return "wrong-arity";
  case Code::wrong_sort: return "wrong-sort";
  case Code::ambiguous_kind: return "ambiguous-kind";
  case Code::bad_cover: return "bad-cover";
  case Code::bad_rule: return "bad-rule";
  case Code::bad_notation: return "bad-notation";
  case Code::usage: return "usage";
  case Code::bad_record: return "bad-record";
  case Code::suspicious_name: return "suspicious-name";
  case Code::suspicious_syntax: return "suspicious-syntax";
  case Code::used_before_definition: return "used-before-definition";
  case Code::mutual_recursion: return "mutual-recursion";
  case Code::shadowed_name: return "shadowed-name";
  case Code::shadowed_rule: return "shadowed-rule";
  case Code::ignored_input: return "ignored-input";
  case Code::nothing_to_answer: return "nothing-to-answer";
  case Code::ambiguous_value: return "ambiguous-value";
  case Code::not_confluent: return "not-confluent";
  case Code::incomplete_answer: return "incomplete-answer";
  case Code::unused_rule: return "unused-rule";
  }
  return {};
}

} // namespace codb
