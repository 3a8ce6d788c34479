#pragma once

#include "reduce/normalise.hpp"

#include <memory>

namespace codb::compiled {

/// A job's cache of compiled rules, from one term to the next, since for a small term compiling
/// costs more than rewriting. No value is kept. The rules must outlive it.
class KeptCode {
public:
  KeptCode();
  KeptCode(const KeptCode&) = delete;
  KeptCode& operator=(const KeptCode&) = delete;
  ~KeptCode();

  /// The normal form, if the term is small and `work` is enough.
  [[nodiscard]] std::optional<Term> try_on(Store& store, Term term, const Reduction& reduction,
                                           Work work, Effort& effort);

private:
  struct Kept;
  std::unique_ptr<Kept> kept_;
};

} // namespace codb::compiled
