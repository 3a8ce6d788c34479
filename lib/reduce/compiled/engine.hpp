#pragma once

#include "reduce/arithmetic.hpp"
#include "reduce/compiled/normal_values.hpp"
#include "reduce/compiled/trees.hpp"
#include "reduce/lazy/machine.hpp"

namespace codb::compiled {

/// Rewriting on the lazy machine. This drives it: it reads values back into the store
/// (read_back.cpp), and answers what the decision trees ask (answers.cpp). An answer may need more
/// evaluation, and that more answers, so both share one stack of tasks.
class Engine {
public:
  Engine(Store& store, Term term, std::span<const Rule> rules, Entry entry, Budget& steps,
         lazy::Collection collection = lazy::Collection::when_full);

  /// Once it has a result: goes on to another term, with the code that it has compiled.
  void restart(Term term);
  [[nodiscard]] std::size_t constants() const { return program_.constants().size(); }

  /// Works on for about `work`, and gives the normal form once it has it.
  [[nodiscard]] std::optional<Term> advance(Work work);
  [[nodiscard]] bool has_looked_under_binders() const { return has_looked_under_binders_; }

private:
  using Word = lazy::Word;
  using Ref = lazy::Ref;

  enum class Action : std::uint8_t {
    // Each of these takes `count` normal forms, of which `waiting` are still values on the stack.
    construct, ///< `detail` is the label
    spine,     ///< the first is the head
    bind,      ///< it takes one; `count` is how many variables, and `detail` the hint
    note,      ///< it is that of the value on the stack
    same,      ///< they are a pair that `compare` cannot see into
    fit,       ///< `detail` is the question's instruction

    compare, ///< `waiting` pairs on the stack must be equal; `detail` is the question's instruction
  };

  struct Task {
    Action action;
    Word count;
    Word waiting;
    Word detail;
  };

  [[nodiscard]] Work work_done() const;
  void carry_on();

  void read_value();
  void read_constructor(const Word* value);
  void read_function();
  [[nodiscard]] bool finds_note();
  void check_for_cycle();
  void finish(const Task& task);

  void answer();
  void calculate(const Calculation& question);
  bool calculate_short_sums(const Calculation& question);
  std::optional<std::int64_t> value_of(const Rule& rule, const ShortSum& sum);
  void interrupt_tree(std::initializer_list<Register> subjects);
  void resume_tree(lazy::CodeAddress question);
  void take_branch(Word branch);
  [[nodiscard]] bool compare_next(Task& task);
  void end_comparison(bool are_equal);
  void fit(const Task& task);
  [[nodiscard]] bool has_distinct_variables();
  [[nodiscard]] Ref& at(Register which) { return program_.registers()[number_of(which)]; }
  [[nodiscard]] Register first_unused_register() const;

  Store& store_;
  Budget& steps_;
  Translator translator_;
  lazy::Machine machine_;
  lazy::Roots& roots_;
  lazy::Heap& heap_;
  lazy::Program& program_;
  Trees trees_;
  NormalValues normal_values_;
  Substituter substituter_;
  Matcher matcher_;
  HintEraser hints_;
  Calculator calculator_;
  Buffer<Task> tasks_;
  Buffer<Term> results_;
  Width scope_;
  std::size_t checkpoint_depth_ = 0; ///< of the task for the value that the machine holds
  std::size_t next_checkpoint_ = 64;
  bool has_looked_under_binders_ = false;
  bool is_done_ = false;
  Pulse moves_;
};

} // namespace codb::compiled
