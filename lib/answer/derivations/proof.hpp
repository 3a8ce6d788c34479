#pragma once

#include "answer/derivations/step_context.hpp"
#include "answer/unknowns/solution.hpp"

namespace codb {

/// One judgement or condition of a proof. Its terms are in the style's form.
struct ProofLine {
  enum class By : std::uint8_t { rule, hypothesis, condition };

  /// The `x` of `all x.`, or the `J` of `J =>`.
  struct Assumption {
    bool is_variable;
    std::string text;
  };

  By by;
  std::string_view rule; ///< if it is by one
  std::vector<Assumption> assumptions{};
  std::string text{};
};

/// The derivation that a search has just found, with each conclusion before its premises. It is
/// valid until the search goes on. Lines are made on demand, since all of them together may be far
/// larger than the terms that they share.
class Proof {
public:
  /// Which assumptions a line is to have.
  enum class Shows : std::uint8_t {
    new_assumptions, ///< those that its parent lacks
    all_hypotheses,  ///< as on the left of a sequent
  };
  static constexpr std::uint32_t no_parent = derive::Record::none;

  /// `namer` has named the solution, so that an unsolved unknown has one number in both.
  Proof(Job& job, const Problem& problem, const derive::Record& record, UnknownNamer& namer);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(steps_.size()); }
  /// The line that the one at `place` is a premise of.
  [[nodiscard]] std::uint32_t parent_of(std::uint32_t place) const;
  [[nodiscard]] ProofLine line(std::uint32_t place, Shows shows);

private:
  [[nodiscard]] std::string text_of(Term term);

  Form form_;
  const derive::Record& record_;
  UnknownNamer& namer_;
  NamedTermWriter terms_;
  StepContext context_;
  Buffer<std::uint32_t> steps_; ///< for each line, its place in the record
};

/// An indented tree, with a line for each.
void write_proof_tree(Reply& reply, Proof& proof);
/// For LaTeX's package ebproof.
void write_proof_in_latex(Reply& reply, Proof& proof);
/// The field `proof` of the record that `reply` is writing.
void add_proof_table(Reply& reply, JsonObject& record, Proof& proof);

} // namespace codb
