#pragma once

#include "reason/cases/guided_search.hpp"
#include "reason/generate/term_generator.hpp"

namespace codb::cases {

/// Draws cases at random. It backtracks only a little, since to start again is the better way out
/// of an early choice that was bad.
class RandomCases {
public:
  struct Request {
    std::uint32_t nodes;      ///< about how many the derivation should build
    std::uint64_t size;       ///< the most that any term may have
    std::uint64_t most_steps; ///< however hard the goal proves to be
  };

  /// All the arguments must outlive it.
  RandomCases(Store& store, const Goal& goal, const RuleShapes& shapes, TermGenerator& terms,
              Random& random)
      : store_(store), terms_(terms), random_(random), run_(store, goal, shapes) {}

  /// Gives the cases that follow a character of their own: some rules, and a range of numbers.
  void change_style();

  /// One attempt, which mostly gives `take` one case, but may give none or a few. `prepare` is
  /// called at its start, and may make unknowns for what it gives.
  void draw(const Request& request, const TakeCase& take,
            const std::function<Given(Unknowns&)>& prepare = {});

  [[nodiscard]] const Scope& variables() { return run_.problem().asked(); }
  /// For the case that is being taken.
  void for_each_rule_used(auto visit) { run_.for_each_rule_used(visit); }
  [[nodiscard]] std::uint64_t steps() { return run_.steps().steps(); }

private:
  /// How a derivation has ended.
  enum class Ending : std::uint8_t { no_case, taken, enough, starts_again };

  static constexpr std::uint32_t failures_for_each_style = 6;

  [[nodiscard]] std::uint64_t steps_to_allow(const Request& request) const;
  [[nodiscard]] Ending take_derivation(const TakeCase& take);
  [[nodiscard]] Verdict fill_at_random(const Blank& blank);
  [[nodiscard]] std::optional<Term> random_term(const Blank& blank);
  [[nodiscard]] Datum random_datum(Sort sort, std::uint32_t refusals);
  [[nodiscard]] std::int64_t number_near_others(Sort sort);

  Store& store_;
  TermGenerator& terms_;
  Random& random_;
  GuidedSearch run_;
  std::uint64_t steps_of_late_ = 0; ///< about the most that a recent case has needed
  std::uint32_t failures_ = 0;      ///< attempts in a row that have given no case
  std::int64_t spread_ = 0;         ///< of numbers; 0 leaves them to the TermGenerator

  // Of the present attempt.
  Request request_{};
  Given given_;
  Buffer<std::int64_t> numbers_;
  std::vector<std::pair<Kind, Term>> values_;
};

} // namespace codb::cases
