#include "answer/pictures/picture.hpp"

#include "answer/term_writer.hpp"
#include "base/text.hpp"
#include "term/graph.hpp"
#include "write/pictures/dot.hpp"
#include "write/pictures/steps.hpp"
#include "write/pictures/tree.hpp"

namespace codb {
namespace {

void draw_graph(Output& dot, Job& job) {
  Term term = job.term();
  if (!job.style().keep_names) term.node = HintEraser(job.store()).erase(term.node);
  write_dot(dot, {job.store(), job.syntax(), job.item().scope, term},
            job.session().write_options().own_notations);
}

void draw_tree(Output& dot, Job& job) {
  TermWriter(job).depict(job.term(), [&](const Subject& subject) {
    write_tree(dot, subject, job.style().keep_names, job.session().write_options().own_notations);
  });
}

void draw_steps(Output& dot, Job& job, const DrawSettings& settings) {
  const Reduction reduction = job.session().stepwise_reduction(settings.reduction);
  Budget steps = job.step_budget();
  const ReductionGraph graph =
      reduction_graph_of(job.store(), job.term(), reduction, settings.max_terms, steps);
  job.stats().note =
      join(counted(graph.vertices.size(), "term"), ", ", counted(steps.steps(), "step"));
  TermWriter writer(job);
  WriteOptions options = job.session().write_options();
  options.unicode = true;
  const auto excerpt = [&](Term term, std::size_t characters) {
    std::string text;
    writer.depict(term,
                  [&](const Subject& subject) { text = excerpt_of(subject, options, characters); });
    return text;
  };
  write_steps(dot, graph, excerpt, reduction.rules || reduction.eta,
              job.session().client().advisor);
}

} // namespace

void adapt_to_subject(Style& style, DrawSettings::Subject subject) {
  if (subject != DrawSettings::Subject::graph && !style.is_naming_given) style.keep_names = true;
}

Picture picture_of(Job& job, const DrawSettings& settings) {
  Output dot;
  switch (settings.subject) {
  case DrawSettings::Subject::graph: draw_graph(dot, job); break;
  case DrawSettings::Subject::tree: draw_tree(dot, job); break;
  case DrawSettings::Subject::steps: draw_steps(dot, job, settings); break;
  }
  Picture picture = settings.lay_out ? Picture{"svg", settings.lay_out(dot.view())}
                                     : Picture{"dot", std::string(dot.view())};
  const std::uint64_t limit = job.session().limits().max_output;
  if (limit != 0 && picture.text.size() > limit) throw OutputTooLarge(limit);
  return picture;
}

} // namespace codb
