#pragma once

#include "reason/problem.hpp"
#include "reason/unify/unifier.hpp"

#include <deque>

namespace codb::cases {

/// An unknown that a derivation has left open in an answer, such as the type in `lam(?s, x. x)`.
struct Blank {
  Unknown unknown;
  Kind kind;         ///< with a parameter for each argument of its spine
  std::size_t image; ///< the first that it stands in
};

/// The images of a problem's unknowns, and the blanks in them. The search has no use for kinds, so
/// they are worked out here from where each blank stands.
class Blanks {
public:
  Blanks(Problem& problem, const Syntax& syntax) : problem_(problem), syntax_(syntax) {}

  /// Looks at the unknowns as they are now.
  void find();

  /// In the order in which they would be printed, each once.
  [[nodiscard]] std::vector<Blank>& all() { return blanks_; }
  [[nodiscard]] const std::vector<Term>& images() const { return images_; }
  /// With a node for each place where a blank stands.
  [[nodiscard]] std::uint64_t size_of(std::size_t image) const { return sizes_[image]; }
  [[nodiscard]] std::uint64_t largest_size() const {
    return sizes_.empty() ? 0 : std::ranges::max(sizes_);
  }

  /// What says that `blank` is `value`, a closed term of its kind.
  [[nodiscard]] Equation filling(const Blank& blank, Term value);

private:
  struct Unvisited {
    Argument argument;
    const Kind* kind;
  };
  struct InScope {
    const Kind* kind;
  };

  void visit(const Unvisited& part, std::size_t image);
  void add_blank(Term flexible, Sort sort, std::size_t image);
  void add_arguments_of(Term rigid, std::uint64_t& size);

  Problem& problem_;
  const Syntax& syntax_;
  std::vector<Term> images_;
  std::vector<std::uint64_t> sizes_;
  std::vector<Blank> blanks_;
  HashMap<Unknown, bool> seen_;
  Buffer<Unvisited> unvisited_;
  Buffer<InScope> context_;
  std::deque<Kind> field_kinds_;
  Buffer<Argument> arguments_;
  std::vector<Term> spine_;
  Pulse pulse_;
};

} // namespace codb::cases
