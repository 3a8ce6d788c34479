#pragma once

#include "write/write.hpp"

namespace codb {

/// The plain syntax tree in Graphviz's DOT language, on one line. A bound variable has its binder's
/// colour. The deepest parts of a large tree are cut off, with a mark.
void write_tree(Output& out, const Subject& subject, bool keeps_names,
                const notation::Table* notations = nullptr);

} // namespace codb
