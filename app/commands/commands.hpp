#pragma once

#include "app/task.hpp"

namespace codb {

// These give one answer for each term.
void answer_nf(Task& task);
void answer_convert(Task& task);
void answer_subst(Task& task);
void answer_trace(Task& task);
void answer_info(Task& task);
void answer_draw(Task& task);
/// For each assertion.
void answer_check(Task& task);

[[nodiscard]] Outcome run_check(const Context& context);
[[nodiscard]] Outcome run_diff(const Context& context);
[[nodiscard]] Outcome run_repl(Context& context);

} // namespace codb
