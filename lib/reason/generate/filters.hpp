#pragma once

#include "reason/generate/term_generator.hpp"
#include "reduce/reduction.hpp"

#include <functional>

// Random terms that pass a test, such as having a normal form.
namespace codb {

/// How many steps the strategy takes on `term`, if it ends within 500 and the term stays small. The
/// stepper counts them, so the answer is the same whichever engines a machine has.
[[nodiscard]] std::optional<std::uint32_t> steps_to_result(Store& store, Term term,
                                                           const Reduction& reduction);

[[nodiscard]] bool has_simple_type(Store& store, Term term);

struct TermRequest {
  const Syntax& syntax;
  Sort sort;
  std::uint32_t least_size;
  std::uint32_t size;
  std::function<bool(Term)> passes;
};

/// A closed term of at most `size` nodes that passes, if some tries find one. Few large terms have
/// a type, so a lambda term may start smaller and be grown, a part at a time, while it passes.
[[nodiscard]] std::optional<Term> random_term_that_passes(Store& store, TermGenerator& generator,
                                                          Random& random,
                                                          const TermRequest& request);

} // namespace codb
