#include "reduce/rules/condition_pattern.hpp"

namespace codb {
namespace {

class KnownPartCutter {
public:
  KnownPartCutter(Store& store, Width metavariables, std::span<const Level> fresh,
                  const std::function<bool(Label)>& is_defined)
      : store_(store), metavariables_(metavariables), fresh_(Thinning::none(metavariables)),
        is_defined_(is_defined) {
    for (const Level level : fresh) fresh_ = unite(fresh_, Thinning::only(level, metavariables));
  }

  /// The skeleton of `side`. Its known parts are added to `parts`.
  Term cut(Term side, std::vector<Term>& parts) {
    const std::vector<Term> nodes = nodes_down_to_parts(side);
    for (const Term node : nodes) {
      if (is_known_part(node)) parts.push_back(abstracted(node));
    }
    const auto added = static_cast<Width>(parts.size());
    Width part = added;
    Buffer<Term> results;
    for (std::size_t at = nodes.size(); at-- > 0;) {
      const auto [node, thinning] = nodes[at];
      const auto [outer, local] = split(thinning, thinning.width() - metavariables_);
      if (is_known_part(nodes[at])) {
        results.push(hole(Level{metavariables_ + --part}, metavariables_ + added, local));
      } else if (is_leaf(nodes[at])) {
        results.push({node, concatenate(resize(outer, metavariables_ + added), local)});
      } else if (store_.shape(node) == Shape::pair) {
        const Term left = results.pop();
        results.back() = pair(store_, store_.label(node), left, results.back());
      } else {
        results.back() = bind(store_, store_.label(node), store_.usage(node).width(),
                              results.back(), store_.hint(node));
      }
    }
    return results.back();
  }

private:
  [[nodiscard]] bool is_metavariable(Term term) const {
    return has_variable_head(store_, term.node) &&
           number_of(head_of(store_, term)) < metavariables_;
  }

  [[nodiscard]] bool is_known_part(Term term) const {
    return (is_metavariable(term) || is_defined_(store_.label(term.node))) &&
           select(resize(term.thinning, metavariables_), fresh_).keeps_none();
  }

  [[nodiscard]] bool is_leaf(Term term) const {
    const Shape shape = store_.shape(term.node);
    return is_metavariable(term) || (shape != Shape::pair && shape != Shape::binder);
  }

  /// In prefix order.
  [[nodiscard]] std::vector<Term> nodes_down_to_parts(Term side) const {
    std::vector<Term> nodes;
    for (std::vector<Term> waiting{side}; !waiting.empty();) {
      const Term next = nodes.emplace_back(waiting.back());
      waiting.pop_back();
      if (is_known_part(next) || is_leaf(next)) continue;
      if (store_.shape(next.node) == Shape::binder) waiting.push_back(body_of(store_, next));
      else waiting.insert(waiting.end(), {right_of(store_, next), left_of(store_, next)});
    }
    return nodes;
  }

  [[nodiscard]] Term abstracted(Term part) const {
    const auto [outer, local] = split(part.thinning, part.scope() - metavariables_);
    return bind(store_, Label::none, local.kept(),
                {part.node, concatenate(outer, Thinning::identity(local.kept()))});
  }

  /// A metavariable, among `outer` ones, with the `local` variables as its arguments.
  [[nodiscard]] Term hole(Level metavariable, Width outer, Thinning local) const {
    const Width scope = outer + local.width();
    std::vector<Term> spine;
    local.for_each_kept(
        [&](Level level) { spine.push_back(variable(Level{outer + number_of(level)}, scope)); });
    const Term head = variable(metavariable, scope);
    return spine.empty() ? head : apply_variable(store_, head, spine);
  }

  Store& store_;
  Width metavariables_;
  Thinning fresh_;
  const std::function<bool(Label)>& is_defined_;
};

} // namespace

void ConditionPattern::show_roots(Compaction& compaction) {
  compaction.visit(skeleton);
  compaction.visit_each(known_parts);
  pattern.show_roots(compaction);
}

ConditionPattern pattern_of(Store& store, const Rule& rule, std::span<const Term> sides,
                            const Condition& condition,
                            const std::function<bool(Label)>& is_defined) {
  const Term side = sides[condition.pattern_side()];
  std::vector<Term> parts;
  const Term skeleton =
      KnownPartCutter(store, side.scope(), condition.fresh, is_defined).cut(side, parts);
  return {skeleton, std::move(parts),
          Pattern(store, skeleton, rule.metavariables, Pattern::Role::condition)};
}

} // namespace codb
