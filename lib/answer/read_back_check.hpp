#pragma once

#include "session/job.hpp"

namespace codb {

/// Writes a term, so that it surely reads back as itself.
///
/// Users' notations can be tried for clashes only on small texts, and may overlap where the sort is
/// not known: `a * b` may be a product of types or of numbers. So the text is read again. If that
/// gives another term, its scope is declared, which tells a free variable from a bare string and
/// `m[x]` from a notation's brackets. Next it is put in brackets, so that `x := 1` defines nothing.
/// Then its root is written in the prefix form, and last all of it.
void write_faithfully(Job& job, Output& out, const Subject& subject, WriteOptions options);

} // namespace codb
