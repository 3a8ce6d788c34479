#pragma once

#include "reduce/compiled/questions.hpp"
#include "reduce/compiled/translation.hpp"
#include "reduce/lazy/calculation.hpp"
#include "reduce/lazy/compiler.hpp"

#include <deque>

namespace codb::compiled {

/// When a constructor's arguments are evaluated: as its rules need them, or all before any is
/// tried.
enum class Evaluation : std::uint8_t { lazy, eager };

/// Compiles the rules of each head to one decision tree. The first rule that may still apply says
/// what to look at next, so an argument is evaluated only as far as it is needed. A node is
/// compiled when it is first reached, so a tree that would be vast costs only the paths that are
/// taken.
class Trees final : public lazy::Atoms {
public:
  Trees(Store& store, lazy::BytecodeProgram& program, lazy::Compiler& compiler,
        std::span<const Rule> rules, Evaluation evaluation);

  [[nodiscard]] lazy::ConstantId constant_for(NodeId atom) override;
  [[nodiscard]] std::optional<lazy::CodeAddress> header_for(NodeId atom) override;

  [[nodiscard]] Question& question(lazy::Word number) { return questions_[number]; }
  /// Compiles a node of a tree that has just been reached, and returns where its code starts.
  [[nodiscard]] lazy::CodeAddress explore(Unexplored& node);

  [[nodiscard]] Label label_of(lazy::CodeAddress constructor) const {
    return labels_[code_[constructor + lazy::constructor::tag]];
  }

private:
  using Word = lazy::Word;
  using CodeAddress = lazy::CodeAddress;

  [[nodiscard]] CodeAddress constructor_for(Operator head);
  [[nodiscard]] CodeAddress function_for(Operator head);
  [[nodiscard]] CodeAddress choice_for(Word arity);
  [[nodiscard]] CodeAddress emit_take(lazy::LiveRegisters arguments, auto is_used_once);

  [[nodiscard]] CodeAddress compile(Matrix matrix);
  [[nodiscard]] CodeAddress switch_on(const Matrix& matrix, Register subject);
  [[nodiscard]] CodeAddress look_under_binders(Matrix matrix);
  [[nodiscard]] CodeAddress calculate(Matrix matrix, std::span<const Computed> computed);
  [[nodiscard]] bool is_ground_value(Term term);
  [[nodiscard]] CodeAddress compare_terms(Matrix matrix, const Condition& condition);
  [[nodiscard]] CodeAddress match_pattern(Matrix matrix, const Condition& condition,
                                          const ConditionPattern& pattern);
  [[nodiscard]] CodeAddress compare_known_part(Matrix matrix);
  [[nodiscard]] Register value_of(Matrix& matrix, Term term);
  [[nodiscard]] CodeAddress emit_term(const Matrix& matrix, Term term, Word steps);

  CodeAddress emit(lazy::Opcode opcode, lazy::LiveRegisters live, std::initializer_list<Word> rest);
  CodeAddress emit_jump_to(Matrix matrix);
  [[nodiscard]] CodeAddress emit_after(CodeAddress start, lazy::LiveRegisters live, auto emit_test);
  [[nodiscard]] CodeAddress emit_match(lazy::LiveRegisters live, Register subject,
                                       std::vector<std::pair<Term, Matrix>> cases,
                                       Matrix otherwise);
  [[nodiscard]] CodeAddress emit_question(lazy::LiveRegisters live, Question question,
                                          std::vector<Matrix> branches);
  [[nodiscard]] CodeAddress emit_equality(lazy::LiveRegisters live, AreEqual question, Matrix no,
                                          Matrix yes);
  [[nodiscard]] CodeAddress emit_calculation(lazy::LiveRegisters live,
                                             std::span<const lazy::NumberStep> steps,
                                             CodeAddress question);
  void leave_for_later(CodeAddress branch, Matrix matrix);

  Store& store_;
  lazy::BytecodeProgram& program_;
  Buffer<Word>& code_;
  lazy::Compiler& compiler_;
  Evaluation evaluation_;
  Translator translator_;
  Translator closure_passer_;
  RuleIndex rules_;
  HashMap<std::uint64_t, CodeAddress> constructors_;
  Buffer<Label> labels_; ///< by tag
  std::deque<Question> questions_;
};

/// The branches of a question, in the order of its answers.
[[nodiscard]] inline std::vector<Matrix> no_and_yes(Matrix no, Matrix yes) {
  std::vector<Matrix> branches;
  branches.push_back(std::move(no));
  branches.push_back(std::move(yes));
  return branches;
}

} // namespace codb::compiled
