#include "reason/steps/reduction_graph.hpp"

#include "base/sizes.hpp"
#include "reason/steps/reducts.hpp"

namespace codb {
namespace {

class GraphExplorer {
public:
  GraphExplorer(Store& store, Term start, const Reduction& reduction, std::uint64_t most_terms,
                Budget& step_budget)
      : most_terms_(most_terms == 0 ? UINT32_MAX : std::min<std::uint64_t>(most_terms, UINT32_MAX)),
        most_redexes_(std::max(most_terms_, fewest_redexes)),
        work_budget_({.work = most_redexes_ * work_per_term}),
        successors_(store, reduction, work_budget_, step_budget), reducts_(successors_, start) {}

  ReductionGraph run() {
    while (const std::optional<Reducts::Place> place = reducts_.next(Reducts::Frontier::oldest)) {
      graph_.vertices.push({reducts_[*place]});
      if (!work_budget_.covers([&] { expand(*place); }))
        graph_.vertices.back().cut = Cut::too_large;
    }
    return std::move(graph_);
  }

private:
  using Cut = ReductionGraph::Cut;

  static constexpr std::uint64_t fewest_redexes = 100;
  static constexpr Work work_per_term = 100'000;

  void expand(Reducts::Place from) {
    std::uint64_t seen = 0;
    const auto has_room = [&](Term) {
      return ++seen <= most_redexes_ && reducts_.size() < most_terms_;
    };
    std::optional<Successors::Found> found =
        reducts_.expand(from, capped_size(most_redexes_ + 1), has_room);
    if (!found) return;
    ReductionGraph::Vertex& vertex = graph_.vertices[from];
    if (!found->are_all) vertex.cut = Cut::undecided;
    if (found->steps.size() > most_redexes_) {
      found->steps.resize(capped_size(most_redexes_));
      vertex.cut = Cut::too_many_redexes;
    }
    const std::size_t first_arrow = graph_.arrows.size();
    for (const RewriteStep& step : found->steps) {
      const std::optional<Reducts::Place> to = reducts_.place_of(step.result);
      if (to)
        add_arrow({from, *to, successors_.name_of(step.rule), 1, vertex.steps == 0}, first_arrow);
      else ++vertex.missing;
      ++vertex.steps;
    }
    if (vertex.missing > 0 && vertex.cut == Cut::none) vertex.cut = Cut::too_many_terms;
  }

  void add_arrow(const ReductionGraph::Arrow& arrow, std::size_t first_rival) {
    for (std::size_t at = first_rival; at < graph_.arrows.size(); ++at) {
      ReductionGraph::Arrow& rival = graph_.arrows[at];
      if (rival.to != arrow.to || rival.rule != arrow.rule) continue;
      ++rival.redexes;
      return;
    }
    graph_.arrows.push(arrow);
  }

  std::uint64_t most_terms_;
  std::uint64_t most_redexes_; ///< of one term
  Budget work_budget_;
  Successors successors_;
  Reducts reducts_;
  ReductionGraph graph_;
};

} // namespace

ReductionGraph reduction_graph_of(Store& store, Term start, const Reduction& reduction,
                                  std::uint64_t most_terms, Budget& step_budget) {
  return GraphExplorer(store, start, reduction, most_terms, step_budget).run();
}

} // namespace codb
