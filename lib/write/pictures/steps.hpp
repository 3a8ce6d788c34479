#pragma once

#include "reason/confluence/reduction_graph.hpp"
#include "write/output.hpp"

namespace codb {

/// Gives the text of a term, in at most about so many characters.
using TermExcerpt = std::function<std::string(Term, std::size_t characters)>;

/// A graph of reductions for Graphviz, on one line. Where it is cut, the terms and a caption say
/// so.
void write_steps(Output& out, const ReductionGraph& graph, const TermExcerpt& excerpt,
                 bool names_rules, Advisor advisor);

} // namespace codb
