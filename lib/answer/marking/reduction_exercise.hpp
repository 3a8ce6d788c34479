#pragma once

#include "answer/check/check.hpp"

namespace codb {

/// For a job whose item is `START ->> ?`: whether one of its question's attempts is a chain of
/// single steps from START to a normal form. Throws Failure if that is undecided.
[[nodiscard]] Judgement judge_reduction_exercise(Job& job, const Standards& standards);

} // namespace codb
