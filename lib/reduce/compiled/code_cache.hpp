#pragma once

#include "reduce/reduction.hpp"
#include "term/term.hpp"

#include <memory>

namespace codb::compiled {

/// Keeps compiled rules from one term to the next, since for a small term compiling costs more than
/// rewriting. It keeps no values, so no result depends on it. The rules must outlive it.
class CodeCache {
public:
  CodeCache();
  CodeCache(const CodeCache&) = delete;
  CodeCache& operator=(const CodeCache&) = delete;
  ~CodeCache();

  /// The normal form, if the term is small and a little work finds it. It throws no Failure.
  [[nodiscard]] std::optional<Term> try_on(Store& store, Term term, const Reduction& reduction,
                                           Effort& effort);

private:
  struct Contents;
  std::unique_ptr<Contents> contents_;
};

} // namespace codb::compiled
