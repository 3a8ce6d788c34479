#include "answer/terms/info.hpp"

#include "base/text.hpp"
#include "term/graph.hpp"

namespace codb {
namespace {

/// A name, and a value as JSON spells it.
using Figure = std::pair<std::string_view, std::string>;

std::vector<Figure> figures_of(const Measures& measures, const Scope& support, bool is_lambda) {
  Output names;
  write_json_array(names, support,
                   [&](const Variable& variable) { write_json_string(names, variable.name); });
  std::vector<Figure> figures{{"tree_size", measures.tree_size.text()},
                              {"graph_size", join(measures.graph_size)},
                              {"depth", join(measures.depth)},
                              {"support", std::string(names.view())},
                              {"unused_binders", measures.unused_binders.text()}};
  if (is_lambda) {
    figures.emplace_back("beta_redexes", measures.beta_redexes.text());
    figures.emplace_back("eta_redexes", measures.eta_redexes.text());
  }
  const auto truth = [](bool holds) { return holds ? "true" : "false"; };
  figures.emplace_back("linear", truth(measures.is_affine && measures.is_relevant));
  figures.emplace_back("affine", truth(measures.is_affine));
  figures.emplace_back("relevant", truth(measures.is_relevant));
  return figures;
}

} // namespace

TermInfo term_info(Job& job) {
  Term term = job.term();
  term.node = HintEraser(job.store()).erase(term.node);
  return {measure(job.store(), term), select(job.item().scope, term.thinning)};
}

void write(Reply& reply, const TermInfo& info) {
  const std::vector<Figure> figures =
      figures_of(info.measures, info.support, reply.job().syntax().is_lambda());
  std::string line;
  for (const auto& [name, value] : figures) line += join(line.empty() ? "" : " ", name, '=', value);
  std::erase(line, '"');
  reply.write_line("info", line, [&](JsonObject& record) {
    for (const auto& [name, value] : figures) record.field(name).put(value);
  });
}

} // namespace codb
