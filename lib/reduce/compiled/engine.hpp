#pragma once

#include "reduce/arithmetic.hpp"
#include "reduce/compiled/normal_values.hpp"
#include "reduce/compiled/trees.hpp"
#include "reduce/lazy/machine.hpp"

namespace codb::compiled {

/// Rewriting by compiled rules. The lazy machine runs the rules as decision trees (trees.hpp), and
/// this is its driver: it reads values back into the store (read_back.cpp), and answers what the
/// decision trees ask (answers.cpp). An answer may need more evaluation, and that more answers, so
/// both share one stack of tasks.
class Engine {
public:
  Engine(Store& store, Term term, std::span<const Rule> rules, Evaluation evaluation, Budget& steps,
         lazy::Collection collection = lazy::Collection::when_full);

  /// Goes on to another term, keeping the compiled code. The last term must have had its result.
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
    cache,     ///< it takes one, which is the normal form of the value on the stack
    same,      ///< it takes two that `compare` could not compare as values, such as functions
    fit,       ///< it takes one, for FitsUnderBinders; `detail` is the question's instruction

    compare, ///< `waiting` pairs on the stack must be equal; `detail` is the question's instruction
  };

  /// A continuation: what to do once some values have been evaluated or read back.
  struct DriverTask {
    Action action;
    Word count;
    Word waiting;
    Word detail;
  };

  [[nodiscard]] Work work_done() const;
  void run_tasks();

  void start_to_read(Ref value);
  void read_value();
  void read_constructor(const Word* value);
  void read_function();
  [[nodiscard]] bool reads_from_cache(bool is_worth_caching);
  void check_for_cycle();
  void finish(const DriverTask& task);

  void answer();
  void calculate(const Calculation& question);
  void interrupt_tree(std::initializer_list<Register> subjects);
  void resume_tree(lazy::CodeAddress question);
  void take_branch(Word branch);
  [[nodiscard]] bool compare_next(DriverTask& task);
  void end_comparison(bool are_equal);
  void fit(const DriverTask& task);
  [[nodiscard]] bool has_distinct_variables();
  [[nodiscard]] Ref& at(Register which) { return program_.registers()[number_of(which)]; }
  [[nodiscard]] Register first_unused_register() const;

  Store& store_;
  Budget& steps_;
  Translator translator_;
  lazy::Machine machine_;
  lazy::Roots& roots_;
  lazy::Heap& heap_;
  lazy::BytecodeProgram& program_;
  Trees trees_;
  NormalValues normal_values_;
  Substituter substituter_;
  Matcher matcher_;
  HintEraser hints_;
  Calculator calculator_;
  Buffer<DriverTask> tasks_;
  Buffer<Term> results_;
  Width scope_;
  // For `check_for_cycle`, in tasks: how deep its checkpoint is, and where to take the next.
  std::size_t checkpoint_depth_ = 0;
  std::size_t next_checkpoint_ = 64;
  std::uint64_t links_ = 0; ///< how many constructors of one argument have been read in a row
  bool has_cached_links_ = false;
  bool has_looked_under_binders_ = false;
  bool is_done_ = false;
  Pulse moves_;
};

} // namespace codb::compiled
