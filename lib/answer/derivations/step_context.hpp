#pragma once

#include "reason/derive/search.hpp"
#include "session/job.hpp"

#include <unordered_set>

namespace codb {

/// The variables and hypotheses that are in force at one step of a search's record, with a distinct
/// name for each variable. To move to a nearby step costs only what differs between the two.
class StepContext {
public:
  using Show = std::function<std::string(Term)>;

  StepContext(Job& job, const Problem& problem, const derive::Record& record);

  void move_to(std::uint32_t step);

  /// The steps that introduced the variables and assumed the hypotheses, outermost first.
  [[nodiscard]] const std::vector<std::uint32_t>& entries() const { return entries_; }
  [[nodiscard]] const Scope& variables() const { return variables_; }
  [[nodiscard]] bool is_variable(std::uint32_t entry) const {
    return record_.steps[entry].op() == Premise::Op::introduce;
  }

  /// The judgement or the condition of `step`, with its terms as `show` gives them.
  [[nodiscard]] std::string text_of(std::uint32_t step, const Show& show, bool is_latex) const;

private:
  [[nodiscard]] Variable variable_for(const derive::Record::Step& step) const;

  Job& job_;
  const derive::Record& record_;
  std::vector<std::uint32_t> entries_;
  Scope variables_;
  std::unordered_set<std::string> taken_; ///< by constants and by `variables_`
};

} // namespace codb
