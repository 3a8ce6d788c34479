#pragma once

#include "app/reporter.hpp"
#include "app/task.hpp"

namespace codb {

/// For jobs that are done one after another on this thread.
[[nodiscard]] Driver driver_for(Reporter& reporter);

/// Does every job, on as many threads as the settings allow, and reports them in their order. So
/// the output is the same for any number of threads. Only a bounded number of jobs exist at once.
void run_batch(const Context& context, JobSource& source, Task::Answer answer, Reporter& reporter);

/// A whole command that gives one answer for each term of the inputs.
[[nodiscard]] Outcome answer_each_term(const Context& context, Task::Answer answer);

} // namespace codb
