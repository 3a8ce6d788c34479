#pragma once

#include "write/write.hpp"

namespace codb {

/// A term's co-de-Bruijn nodes in Graphviz's DOT language, on one line. A shared node is drawn
/// once. Each variable has a colour, from its binder through the covers to its uses. A term too
/// large to read is cut off, with a mark.
void write_dot(Output& out, const Subject& subject, const notation::Table* notations = nullptr);

} // namespace codb
