#pragma once

#include "reason/steps/reduction_graph.hpp"
#include "write/output.hpp"

namespace codb {

/// Gives the text of a term, in at most about so many characters.
using TermExcerpt = std::function<std::string(Term, std::size_t characters)>;

/// A reduction graph in Graphviz's DOT language, on one line. If it is incomplete, the caption says
/// so, and so does each term that may have further steps.
void write_steps(Output& out, const ReductionGraph& graph, const TermExcerpt& excerpt,
                 bool names_rules, Advisor advisor);

} // namespace codb
