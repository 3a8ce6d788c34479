#pragma once

#include "answer/generation/generate.hpp"

namespace codb {

/// A term to give to a normaliser, with the right answer.
struct TrialTerm {
  const Scope* scope;
  Term term;
  Term result;
  std::string text; ///< in the form that the normaliser reads
};

/// Makes the terms that a normaliser is tried on: all the small ones, and then random ones of
/// growing size. Each has a result that the strategy reaches quickly.
class TrialTerms {
public:
  /// Of `settings` it uses the sort, the size and the seed. At most `most_small` terms are listed.
  TrialTerms(Job& job, const Reduction& reduction, const GenerateSettings& settings,
             std::uint64_t most_small);

  /// `growth` is from 0 to 1: how far towards the largest size a random term may go. Nothing if no
  /// term with a result can be found.
  [[nodiscard]] std::optional<TrialTerm> next(Store& store, double growth);
  /// For a term of the user's. Throws Failure if codb finds no result, or cannot write the term.
  [[nodiscard]] TrialTerm trial_of(Store& store, const Scope& scope, Term term);
  /// Nothing unless the result comes quickly.
  [[nodiscard]] std::optional<TrialTerm> quick_trial_of(Store& store, const Scope& scope,
                                                        Term term);

  /// In the named form, with the names that the normaliser is given.
  [[nodiscard]] std::string named_term(Store& store, const TrialTerm& trial);
  /// As `nf` prints it.
  [[nodiscard]] std::string named_result(Store& store, const TrialTerm& trial);
  [[nodiscard]] TermGenerator& generator() { return generator_; }

private:
  [[nodiscard]] std::optional<Term> next_small(Store& store);
  [[nodiscard]] WriteOptions options_for(Form form) const;
  [[nodiscard]] std::string text_of(Store& store, const Scope& scope, Term term,
                                    const WriteOptions& options);

  Job& job_;
  Reduction reduction_;
  const GenerateSettings& settings_;
  Scope no_variables_;
  Kind kind_;
  TermGenerator generator_;
  TermEnumerator enumerator_;
  std::uint64_t small_left_;
  std::uint32_t small_size_ = 1;
  std::uint64_t next_small_ = 0;
  std::uint64_t next_random_ = 0;
};

} // namespace codb
