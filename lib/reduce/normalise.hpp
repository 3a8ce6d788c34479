#pragma once

#include "language/rule.hpp"
#include "reduce/stepwise/stepper.hpp"

#include <array>
#include <functional>
#include <span>
#include <string_view>

namespace codb {

enum class Strategy : std::uint8_t {
  automatic,
  hereditary,
  lazy,
  normal,
  applicative,
  head,
  name,
  value,
};

/// In the order of the enumeration.
constexpr std::array<std::string_view, 8> strategy_names{
    "auto", "hereditary", "lazy", "normal", "applicative", "head", "name", "value"};

[[nodiscard]] constexpr std::string_view name_of(Strategy strategy) {
  return strategy_names.at(static_cast<std::size_t>(strategy));
}

[[nodiscard]] constexpr bool reaches_normal_form(Strategy strategy) {
  return strategy <= Strategy::applicative;
}

namespace compiled {
class KeptCode;
} // namespace compiled

struct Reduction {
  Strategy strategy = Strategy::automatic;
  bool eta = false;
  std::uint64_t max_steps = 0;
  /// A described syntax's rules, in place of beta.
  std::optional<std::span<const Rule>> rules;
  /// In place of the normal form, the Böhm tree to this many levels of arguments.
  std::optional<std::uint64_t> depth{};
  /// Whether the rules are known to give no term two normal forms, so that any engine will do.
  bool has_unique_normal_forms = false;
  /// Where the compiled rules are kept for later terms, if anywhere.
  compiled::KeptCode* kept_code = nullptr;
};

/// Which engine ran, and how far. It is filled in even where there is no result.
struct Effort {
  Strategy engine = Strategy::automatic;
  std::uint64_t steps = 0;
};

/// Throws Failure at a limit, or where the term is proved to loop.
[[nodiscard]] Term normalise(Store& store, Term term, const Reduction& reduction, Effort& effort);

/// The beta normal form, if a moment's work finds it.
[[nodiscard]] std::optional<Term> quick_normal_form(Store& store, Term term);

/// Is shown each redex, before it is contracted, with the name of its rule.
using StepObserver = std::function<void(const Stepper&, std::string_view rule)>;

/// As `normalise`, one step at a time. Strategies that take no single steps mean `normal` here.
[[nodiscard]] Term reduce_in_steps(Store& store, Term term, const Reduction& reduction,
                                   Effort& effort, const StepObserver& observe);

} // namespace codb
