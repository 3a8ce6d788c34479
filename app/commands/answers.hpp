#pragma once

#include "app/batch/workspace.hpp"
#include "app/commands/check/verdict.hpp"
#include "compare/relation.hpp"

// What the prompt borrows from the commands.
namespace codb {

void answer_nf(Workspace& work, const Reduction& reduction);
void answer_convert(Workspace& work);
void answer_info(Workspace& work);
void answer_type(Workspace& work);
/// With no `up_to` it is alpha, and a no gets a warning if a reduction might change it. That
/// advises `setting`, by which the user chooses one.
void answer_unify(Workspace& work, std::optional<Equality> up_to = std::nullopt,
                  std::string_view setting = "--up-to");
/// For a setup that has goals.
void answer_derive(Workspace& work, bool shows_proof);
/// For the description that is the entry's input.
void answer_confluence(Workspace& work);
void answer_trace(Workspace& work, const Reduction& reduction);

extern const StepLimit trace_step_limit;
/// Has `--stats` call the steps what a trace calls them.
void name_steps_as_traced(Workspace& work, const Reduction& reduction);

} // namespace codb
