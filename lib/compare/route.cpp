#include "compare/route.hpp"

#include "compare/compare.hpp"

namespace codb {

void Route::under_lambda(const Store& store, Hint hint) {
  extend_path(path_, {Label::lam, 0, 1});
  const bool has_name = hint != Hint::none && !is_number(store.names(hint).front());
  binder_names_.push_back(has_name ? store.names(hint).front() : "");
}

void Route::into_argument(std::size_t position, std::size_t count, std::uint64_t times) {
  extend_path(path_, {Label::app, 0, count - 1 - position});
  extend_path(path_, {Label::app, 1, times});
}

Difference Route::ending_in(Store& store, Term left, Term right) {
  // The terms are cut off at some depth. If they agree down to there, the route's end must do.
  Difference difference =
      compare_as_they_are(store, left, right).difference.value_or(Difference{{}, left, right, {}});
  for (const PathStep& step : difference.path) extend_path(path_, step);
  std::ranges::copy(difference.binder_names, std::back_inserter(binder_names_));
  return {std::move(path_), difference.left, difference.right, std::move(binder_names_)};
}

} // namespace codb
