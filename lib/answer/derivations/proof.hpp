#pragma once

#include "answer/derivations/step_context.hpp"
#include "answer/unknowns/solution.hpp"

namespace codb {

/// One judgement or condition of a proof. Its terms are in the style's form.
struct ProofLine {
  enum class By : std::uint8_t {
    rule,
    hypothesis,
    condition,
    step,
    negation,
    // Only in a partial derivation.
    failure,
    postponement,
  };

  /// The `x` of `all x.`, or the `J` of `J =>`.
  struct Assumption {
    bool is_variable;
    std::string text;
  };

  By by;
  std::string_view rule; ///< if it is by one, or is a step by a rewrite rule
  std::vector<Assumption> assumptions{};
  std::string text{};
};

/// The derivation that a search has just found, with each conclusion before its premises. It is
/// valid until the search goes on. Lines are made on demand, since all of them together may be far
/// larger than the terms that they share.
///
/// If the search has stopped at a dead end, it is the *partial* derivation that leads there. It
/// ends with the premise that failed; if that is a `not`, with a derivation of what it denies.
class Proof {
public:
  /// Which assumptions a line is to have.
  enum class Shows : std::uint8_t {
    new_assumptions, ///< those that its parent lacks
    all_hypotheses,  ///< as on the left of a sequent
  };
  static constexpr std::uint32_t no_parent = derive::Record::none;

  /// `namer` has named the solution, so that an unsolved unknown has one number in both.
  Proof(Job& job, Problem& problem, const derive::Record& record, UnknownNamer& namer,
        std::uint32_t failed_step = derive::Record::none);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(places_.size()); }
  /// The line that the one at `place` is a premise of.
  [[nodiscard]] std::uint32_t parent_of(std::uint32_t place) const { return places_[place].parent; }
  [[nodiscard]] ProofLine line(std::uint32_t place, Shows shows);
  /// Throws Failure if `out` has grown beyond the limit on output.
  void check_room(const Output& out) const;

private:
  struct Place {
    std::uint32_t step; ///< of the record
    std::uint32_t parent;
  };

  void find_places();
  [[nodiscard]] ProofLine reason_for(std::uint32_t step) const;
  [[nodiscard]] std::string text_of(Term term, const Scope& variables);

  std::uint64_t max_output_;
  std::uint32_t failed_step_;
  Form form_;
  const derive::Record& record_;
  UnknownNamer& namer_;
  NamedTermWriter terms_;
  StepContext context_;
  Buffer<Place> places_; ///< by line
};

/// An indented tree, with a line for each.
void write_proof_tree(Output& out, Proof& proof);
/// For LaTeX's package ebproof.
void write_proof_in_latex(Output& out, Proof& proof);
/// A JSON array with a row for each line.
void write_proof_table(Output& out, Proof& proof);

} // namespace codb
