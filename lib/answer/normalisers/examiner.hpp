#pragma once

#include "answer/normalisers/normaliser.hpp"
#include "answer/normalisers/trial_terms.hpp"

namespace codb {

/// What a normaliser did wrong with one term.
struct Mistake {
  enum class Kind : std::uint8_t { wrong, unreadable, missing, extra, crash, hang };

  TrialTerm trial;
  Kind kind;
  std::optional<std::string> line{}; ///< that it printed for the term
  std::string detail{}; ///< how it crashed, why the line is unreadable, or the extra one
  std::string errors{}; ///< the end of its messages
  /// If it gets the term right when that is its only input, the whole input of the run that failed.
  std::vector<std::string> whole_input{};
};

/// Gives terms to a normaliser, many at a time, and finds one that it gets wrong.
///
/// A program that buffers its output loses answers when it crashes, and one missing line shifts all
/// the rest. So a bad run only raises suspicion: it is split until a term fails alone.
class Examiner {
public:
  Examiner(const Session& session, const Normaliser& normaliser);

  /// The terms are in `store`. The recursion halves them.
  [[nodiscard]] std::optional<Mistake> find_mistake(Store& store, std::span<const TrialTerm> trials,
                                                    double patience);
  /// How long it takes to start and stop.
  [[nodiscard]] double seconds_for_nothing(double patience) const;

private:
  struct Suspicion {
    std::size_t place;
    std::size_t first_suspect; ///< the terms before it have been answered rightly
    Mistake mistake;
  };

  [[nodiscard]] std::optional<Suspicion> run(Store& store, std::span<const TrialTerm> trials,
                                             double patience);
  [[nodiscard]] std::optional<Mistake> judge(Store& store, const TrialTerm& trial,
                                             std::string_view line) const;

  const Normaliser& normaliser_;
  std::vector<ReadOptions> readings_; ///< an answer is right if it is so in any of these
};

} // namespace codb
