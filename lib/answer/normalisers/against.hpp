#pragma once

#include "answer/normalisers/examiner.hpp"

// The command `falsify --against`, which tests someone's own normaliser.
namespace codb {

constexpr Needs against_needs{.default_steps = 100'000'000, .keeps_names = true};

struct AgainstSettings {
  GenerateSettings terms{}; ///< its count is 10,000 unless given
  double seconds = 0;       ///< if not 0, it goes on for so long, in place of a count
  double patience = 5;      ///< how many seconds of silence are a hang
  ReductionSettings reduction{};
};

struct AgainstResult {
  struct Failed {
    std::string term;     ///< in the named form
    std::string expected; ///< likewise
    Mistake mistake;      ///< its terms are gone, but not their text
  };

  std::uint64_t cases = 0;
  std::uint64_t skipped = 0; ///< terms of the inputs for which codb itself found no result
  double patience = 0;
  std::optional<Failed> failed{};
};

/// Tries the terms of `inputs`, and then generated ones. A term that fails is shrunk.
[[nodiscard]] AgainstResult tested(Job& job, const Normaliser& normaliser,
                                   std::span<const Input> inputs, const AgainstSettings& settings);

void write(Reply& reply, const AgainstResult& result);

} // namespace codb
