#pragma once

#include "reason/problem.hpp"

#include <deque>
#include <unordered_map>
#include <unordered_set>

namespace codb {

/// A term that any writer can show. Its scope has just the names that it uses, and their kinds
/// have the right arities but perhaps not the right sorts.
struct NamedTerm {
  Scope scope;
  Term term;
};

/// Turns open unknowns back into free variables, with eta-long spines. They are `?1`, `?2` and so
/// on, in the order in which they are shown. It caches what it finds, so no unknown may
/// be solved while it is in use.
class UnknownNamer {
public:
  enum class Names : std::uint8_t {
    canonical,
    users, ///< an unknown that the user wrote keeps its name
  };

  UnknownNamer(Problem& problem, const Syntax& syntax, Names names);

  /// `term` is in the scope of the constants and then of `locals`; any further variable gets a
  /// name here. If it is an abstraction, `kind` gives the kinds of what it binds.
  [[nodiscard]] NamedTerm name(Term term, const Scope& locals = {}, const Kind* kind = nullptr);

  /// One for each of the user's unknowns.
  [[nodiscard]] std::vector<NamedTerm> name_images();

  /// For one that has not been shown yet, in place of a number.
  void give_name(Unknown unknown, std::string name) {
    open_[unknown].variable.name = std::move(name);
  }
  [[nodiscard]] bool has_shown(Unknown unknown) const;
  [[nodiscard]] const std::string& name_of(Unknown unknown);

private:
  /// A subterm that is yet to be looked at.
  struct Part {
    Argument argument;
    const Kind* kind; ///< none if nothing that it binds takes a spine
  };

  /// How an open unknown is shown. It has no name until then.
  struct Open {
    Variable variable;
    std::vector<std::uint32_t> order; ///< for each parameter as shown, its place in the spine
  };

  struct InScope {
    const Kind* kind; ///< none if the variable takes no spine
  };

  void prepare();
  void learn_from_image(std::size_t asked);
  [[nodiscard]] NamedTerm name_resolved(Term term, const Scope& locals, const Kind* kind);
  [[nodiscard]] Scope scope_of(Thinning used, const Scope& locals) const;
  [[nodiscard]] std::vector<Unknown> find_unknowns(Term term, const Scope& scope, const Kind* kind);
  void enter(const Part& part);
  void add_parts(Term term);
  Unknown learn_kind(Term flexible);
  [[nodiscard]] Term with_variables_for(std::span<const Unknown> open, Term term);

  Problem& problem_;
  Unknowns& unknowns_;
  Store& store_;
  const Syntax& syntax_;
  Names style_;
  bool is_prepared_ = false;
  std::vector<Term> images_;
  std::unordered_map<Unknown, Open> open_;
  std::unordered_set<std::string_view> taken_;
  std::uint32_t numbered_ = 0;
  Buffer<InScope> context_;
  std::deque<Kind> field_kinds_;
  Buffer<Part> parts_;
  Buffer<Argument> arguments_;
  std::vector<Term> spine_;
};

} // namespace codb
