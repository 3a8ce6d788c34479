#pragma once

#include "reason/unknowns.hpp"
#include "term/de_bruijn.hpp"
#include "term/syntax.hpp"

namespace codb {

/// The terms of an item, in which the free names such as `?m` have become unknowns. The other free
/// names are constants.
class Problem {
public:
  /// `terms` are in `scope`, as a reader gives them.
  Problem(Store& store, const Scope& scope, bool is_declared, const DeBruijn& terms);

  /// In the scope of the constants.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] const Scope& constants() const { return constants_; }
  /// The user's unknowns, in order of first appearance. They are the first of `unknowns()`.
  [[nodiscard]] const Scope& asked() const { return asked_; }
  [[nodiscard]] Unknowns& unknowns() { return unknowns_; }

  /// Solves one of `asked()` that is open. `image` uses no variable but the constants.
  void give(std::size_t asked, Term image) {
    unknowns_.solve(Unknown{static_cast<std::uint32_t>(asked)},
                    in_scope(image, unknowns_.constants()));
  }
  /// What has been found so far for each of `asked()`, resolved. It binds the parameters.
  [[nodiscard]] std::vector<Term> images();

private:
  Scope constants_;
  Scope asked_;
  Unknowns unknowns_;
  std::vector<Term> terms_;
  std::vector<Term> open_images_;
};

} // namespace codb
