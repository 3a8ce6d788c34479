#pragma once

#include "language/inference.hpp"

#include <functional>
#include <span>

namespace codb {

/// Gives the text of a judgement, a hypothesis or a condition, or the name of the variable of an
/// `all` or a `some`. It is called once for each step of the list, in order. If it gives nothing
/// for one of those, that is left out.
using TextOfPremise = std::function<std::string(const Premise&)>;

/// Premises with their connectives and the brackets that those need, as in
/// `not (p(a) or some x. q(x))`.
[[nodiscard]] std::string text_of_formula(std::span<const Premise> premises,
                                          const TextOfPremise& text_of, bool is_latex);

} // namespace codb
