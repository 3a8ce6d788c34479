#pragma once

#include "app/output/answer_writer.hpp"
#include "reason/derive/search.hpp"

namespace codb {

/// Writes what a search has come to, in the present state of its unknowns.
class DerivationWriter {
public:
  DerivationWriter(Reply& reply, Problem& problem, derive::Search& search);

  void write_answer();
  /// The answer, and then the search's record: as a tree, for ebproof, or as a JSON table.
  void write_proof();

  /// For a search that has stopped at a dead end.
  [[nodiscard]] std::string explain_failure();
  /// For a derivation that is undecided.
  [[nodiscard]] std::string explain_doubt();

private:
  using Step = derive::Record::Step;
  /// In full, or as an excerpt.
  using Show = std::function<std::string(Term)>;
  using TakeEntry = std::function<void(Premise::Op, std::string)>;

  void settle();
  void enter_context(std::uint32_t context);
  [[nodiscard]] Variable variable_for(const Step& step) const;
  [[nodiscard]] std::string show(Term term);
  [[nodiscard]] std::string text_of(std::uint32_t step, const Show& show);
  void for_each_new_entry(std::uint32_t step, const TakeEntry& take);
  [[nodiscard]] std::vector<std::uint32_t> shown_steps() const;
  [[nodiscard]] std::string explain_misfit(const std::optional<derive::Search::NearMiss>& miss);
  void check_room();

  void write_tree();
  void write_latex();
  void write_inference(std::uint32_t step, std::uint32_t premises);
  void write_table(JsonObject& record);
  void write_new_context(JsonObject& row, std::uint32_t step);

  Reply& reply_;
  Problem& problem_;
  derive::Search& search_;
  const derive::Record& record_;
  AnswerWriter answers_;
  bool is_latex_ = false;
  std::vector<std::uint32_t> context_; ///< the variables and hypotheses in force, as steps
  Scope locals_;
  std::unordered_set<std::string> taken_;
};

} // namespace codb
