#pragma once

#include "reduce/lazy/machine.hpp"

#include <optional>

namespace codb::lazy {

/// Normalisation by call-by-need evaluation. The machine finds a term's head. This reads the value
/// back: it applies a function to fresh variables, and goes on to the arguments of a neutral term.
class Engine {
public:
  Engine(Store& store, Term term, Budget& steps, Collection collection = Collection::when_full);

  /// Works on for about `work`, and gives the normal form once it has it.
  [[nodiscard]] std::optional<Term> advance(Work work);

  /// How many heads it has found.
  [[nodiscard]] std::uint64_t values_read() const { return values_read_.beats() + links_passed_; }
  /// How many times it has asked the store for an application, new or not.
  [[nodiscard]] std::uint64_t applications_built() const { return applications_built_; }

private:
  enum class Action : std::uint8_t {
    head,          ///< it is a head, with `count` arguments on the stack
    argument,      ///< apply `function` to it; `count` more are on the stack
    last_argument, ///< apply `function` to it `count` times, so a numeral is one task
    lambda,        ///< bind its innermost variable; `count` is the hint
    cache,         ///< it is the normal form of the shared value on the stack
  };

  /// A continuation of the read-back: what to do with the next normal form, called "it" above.
  struct ReadBackTask {
    Action action;
    Word count;
    Term function;
  };

  [[nodiscard]] bool evaluate(Work pause_at);
  void add_links(std::uint64_t links);
  void read_value();
  void cache_when_read();
  void read_applied(Term function, Word count);
  void read_function();
  void read_argument(Term function, Word count);
  void deliver(Term term);
  void unwrap(const Word* cell);

  Store& store_;
  bool has_spines_;
  Machine machine_;
  Roots& roots_;
  Buffer<ReadBackTask> tasks_;
  Width scope_;
  std::optional<Term> result_;
  Pulse values_read_;
  std::uint64_t links_passed_ = 0; ///< by the machine on its own
  memory::Charge charge_for_links_;
  std::uint64_t applications_built_ = 0;
};

} // namespace codb::lazy
