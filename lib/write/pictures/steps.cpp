#include "write/pictures/steps.hpp"

#include "base/budget.hpp"
#include "base/text.hpp"
#include "write/pictures/labels.hpp"

#include <algorithm>

namespace codb {
namespace {

using Cut = ReductionGraph::Cut;

/// In lines that end at spaces, where there are any.
std::string wrapped_label(std::string_view text) {
  constexpr std::size_t widest_line = 56;
  constexpr std::string_view ellipsis = "...";
  std::string label;
  while (true) {
    const std::string start = shortened(text, widest_line);
    if (start == text) return label + label_text(text, widest_line);
    const std::size_t fits = start.size() - ellipsis.size();
    const std::size_t space = text.rfind(' ', fits);
    const std::size_t length = space == std::string_view::npos || space < fits / 2 ? fits : space;
    label += label_text(text.substr(0, length), widest_line) + "<br/>";
    text.remove_prefix(length == space ? length + 1 : length);
  }
}

std::string note_on_cut(const ReductionGraph::Vertex& vertex) {
  switch (vertex.cut) {
  case Cut::none: break;
  case Cut::too_many_terms: return join("cut: ", counted(vertex.missing, "more step"));
  case Cut::too_many_redexes: return join("cut: over ", counted(vertex.steps, "step"), " in all");
  case Cut::too_large: return "cut: too large to explore";
  case Cut::undecided: return "cut: a rule's condition is undecided";
  }
  return {};
}

Message caption_of(const ReductionGraph& graph) {
  const auto is_short_of_room = [](const ReductionGraph::Vertex& vertex) {
    return vertex.cut != Cut::none && vertex.cut != Cut::undecided;
  };
  const std::string terms = counted(graph.vertices.size(), "term");
  if (std::ranges::all_of(graph.vertices, [](auto& vertex) { return vertex.cut == Cut::none; }))
    return join("all reductions: ", terms);
  return join("cut at ", terms, ": the dashed ones may have further steps",
              std::ranges::any_of(graph.vertices, is_short_of_room) ? Advice::raise_term_limit
                                                                    : Advice::none);
}

void write_vertex(Output& out, const ReductionGraph::Vertex& vertex, std::string_view text) {
  out.put(" [label=<" + wrapped_label(text));
  if (vertex.cut != Cut::none) {
    out.put(join(R"(<br/><font color="#b03030" point-size="10">… )", note_on_cut(vertex),
                 R"(</font>>, style="rounded,filled,dashed", color="#b03030"]; )"));
  } else {
    out.put(vertex.is_normal() ? R"(>, peripheries=2, fillcolor="#d4efcf"]; )" : ">]; ");
  }
}

void write_arrow(Output& out, const ReductionGraph::Arrow& arrow, bool names_rules) {
  std::string label = names_rules ? "&#160;" + label_text(arrow.rule) : "";
  if (arrow.redexes > 1) label += join("&#160;×", arrow.redexes);
  out.put(join('n', arrow.from, " -> n", arrow.to, " [", label.empty() ? "" : "label=<" + label,
               label.empty() ? "" : "> ", arrow.is_leftmost ? "color=black penwidth=1.8" : "",
               "]; "));
}

} // namespace

void write_steps(Output& out, const ReductionGraph& graph, const TermExcerpt& excerpt,
                 bool names_rules, Advisor advisor) {
  constexpr std::size_t longest_term = 220;
  out.put(join("digraph steps { graph [nodesep=0.3, ranksep=0.35, bgcolor=white, labelloc=t, "
               "fontname=Helvetica, fontsize=11, fontcolor=\"#555555\", label=\"",
               caption_of(graph).worded_by(advisor),
               "\"]; node [shape=box, style=\"rounded,filled\", color=\"#555555\", "
               "fillcolor=white, width=0.3, height=0.3, margin=\"0.2,0.06\", fontname=Helvetica, "
               "fontsize=12]; "
               "edge [color=\"#888888\", arrowsize=0.7, fontname=Helvetica, fontsize=10]; "
               "n0 [fillcolor=\"#dcebf8\"]; "));
  for (std::size_t place = 0; place < graph.vertices.size(); ++place) {
    check_budget();
    out.put(join('n', place));
    write_vertex(out, graph.vertices[place], excerpt(graph.vertices[place].term, longest_term));
  }
  for (const ReductionGraph::Arrow& arrow : graph.arrows) write_arrow(out, arrow, names_rules);
  out.put('}');
}

} // namespace codb
