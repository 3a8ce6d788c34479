#pragma once

#include "term/syntax.hpp"
#include "term/term.hpp"

#include <vector>

namespace codb {

/// One part of a path, such as `argument*3`: into the same argument of the same constructor,
/// `times` in a row.
struct PathStep {
  Label label;
  std::uint32_t argument; ///< from 0
  std::uint64_t times;
};

/// Adds `step`, merging it with the last one if that goes into the same argument.
void extend_path(std::vector<PathStep>& path, PathStep step);

/// The leftmost place where two terms differ, and what each has there.
struct Difference {
  std::vector<PathStep> path;
  Term left;
  Term right;
  /// The user's names for the variables bound along the path, outermost first: the left side's,
  /// or else the right's, or else empty. There are none at all if neither side has a hint.
  std::vector<std::string> binder_names;
};

/// For two terms of one scope that differ in more than their hints. It follows a single path.
[[nodiscard]] Difference first_difference(Store& store, Term left, Term right);

/// `root.body.argument*3`. A long path loses its middle.
[[nodiscard]] std::string path_text(const Syntax& syntax, const std::vector<PathStep>& path);

/// The same difference in a scope of just the variables that its sides use, where those bound along
/// the path have the user's names, made distinct. `free` is the scope of the whole terms.
[[nodiscard]] std::pair<Scope, Difference> with_binders_named(Difference difference,
                                                              const Scope& free);

/// Moves `term` from `own` into `joint`, which has all the same variables in any order.
[[nodiscard]] Term move_to_scope(Store& store, Term term, const Scope& own, const Scope& joint);

/// Every variable of either. Variables are the same if their names and their kinds are.
[[nodiscard]] Scope joint_scope(const Scope& left, const Scope& right);

} // namespace codb
