#pragma once

#include "reason/derive/search.hpp"
#include "reason/unknown_namer.hpp"
#include "session/job.hpp"

#include <unordered_set>

namespace codb {

/// The variables and hypotheses that are in force at one step of a search's record, with a distinct
/// name for each variable. To move to a nearby step costs only what differs between the two.
class StepContext {
public:
  /// Writes a term that is in the scope of the constants and then of these variables.
  using Show = std::function<std::string(Term, const Scope&)>;

  /// `namer` is the one by which terms are shown.
  StepContext(Job& job, Problem& problem, const derive::Record& record, UnknownNamer& namer);

  void move_to(std::uint32_t step);

  /// The steps that introduced the variables and assumed the hypotheses, outermost first.
  [[nodiscard]] const std::vector<std::uint32_t>& entries() const { return entries_; }
  [[nodiscard]] const Scope& variables() const { return variables_; }
  [[nodiscard]] bool is_variable(std::uint32_t entry) const {
    return record_.steps[entry].op() == Premise::Op::introduce;
  }

  /// The judgement or the condition of `step`, with its terms as `show` gives them.
  [[nodiscard]] std::string text_of(std::uint32_t step, const Show& show, bool is_latex);
  /// Likewise for one that waits, which needs no record. The variables around it get numbers.
  [[nodiscard]] std::string text_of(const derive::Conditions::Posed& condition,
                                    std::span<const Term> terms, const Show& show);

private:
  [[nodiscard]] std::string text_of(const derive::Denial& denial, const Show& show, bool is_latex);
  [[nodiscard]] std::string take_name(std::string wish);
  [[nodiscard]] Variable variable_for(const derive::Record::Step& step);

  Job& job_;
  const Unknowns& unknowns_;
  const derive::Record& record_;
  UnknownNamer& namer_;
  std::vector<std::uint32_t> entries_;
  Scope variables_;
  std::unordered_set<std::string> taken_; ///< by constants and by `variables_`
};

} // namespace codb
