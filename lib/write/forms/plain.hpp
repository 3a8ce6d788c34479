#pragma once

#include "term/de_bruijn.hpp"
#include "write/write.hpp"

namespace codb {

/// A beta normal form that is in no store, as the direct evaluator gives it: a plain program for
/// one term, in which even the free variables are indices.
struct PlainSubject {
  std::span<const DeBruijn::Step> steps;
  const Scope& scope;
  bool is_declared = false; ///< else the scope is cut down to the variables that the term uses
};

/// A fast path for `write_term`, since to store a small term takes longer than to write it. It
/// knows `named`, `index`, `level` and `blc`, in the usual cases. False, with nothing written, for
/// all else, and for whatever would fail.
[[nodiscard]] bool write_plain(Output& out, const PlainSubject& subject,
                               const WriteOptions& options);

} // namespace codb
