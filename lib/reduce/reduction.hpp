#pragma once

#include "base/budget.hpp"
#include "language/rule.hpp"

#include <array>
#include <optional>
#include <span>
#include <string_view>

// What an engine is asked to do, and what it reports. normalise.hpp chooses the engine.
namespace codb {

/// The first three say which engine is to find the normal form. The others say which redex is next.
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

[[nodiscard]] constexpr bool is_stepwise(Strategy strategy) { return strategy >= Strategy::normal; }

/// The others stop at a head normal form or a value.
[[nodiscard]] constexpr bool reaches_normal_form(Strategy strategy) {
  return strategy <= Strategy::applicative;
}

namespace compiled {
class CodeCache;
} // namespace compiled

/// How a term is to be reduced.
struct Reduction {
  Strategy strategy = Strategy::automatic;
  bool eta = false;
  std::uint64_t max_steps = 0; ///< for each engine that tries; 0 is no limit
  /// A described syntax's rules, in place of beta.
  std::optional<std::span<const Rule>> rules;
  /// In place of the normal form, the Böhm tree to this many levels of arguments.
  std::optional<std::uint64_t> depth{};
  /// Whether the rules are known to give no term two normal forms, so that any engine will do.
  bool has_unique_normal_forms = false;
  /// Where the compiled rules are kept for later terms, if anywhere.
  compiled::CodeCache* code_cache = nullptr;
  /// A further try at `has_unique_normal_forms` within so much work, for a term that takes long.
  const std::function<bool(Work)>* proves_confluence = nullptr;
};

/// Which engine ran, and how far. It is filled in even where there is no result.
struct Effort {
  Strategy engine = Strategy::automatic;
  std::uint64_t steps = 0;
};

/// The step budget of an engine that runs alone. It fills in an Effort, however the work ends.
class ReportedSteps : public Budget {
public:
  ReportedSteps(Strategy engine, const Reduction& reduction, Effort& effort)
      : Budget({.steps = reduction.max_steps}), effort_(effort) {
    effort.engine = engine;
  }
  ReportedSteps(const ReportedSteps&) = delete;
  ReportedSteps& operator=(const ReportedSteps&) = delete;
  ~ReportedSteps() { effort_.steps = steps(); }

private:
  Effort& effort_;
};

} // namespace codb
