#include "reason/overlaps/rule_set.hpp"

#include <algorithm>

namespace codb {

RuleSet::RuleSet(Store& store, std::span<const Rule> rules) : store_(store), rules_(rules) {
  HintEraser hints(store);
  for (const Rule& rule : rules) {
    std::vector<Term>& sides = sides_.emplace_back(
        to_co_de_bruijn(store, rule.sides, static_cast<Width>(rule.metavariables.size())));
    for (Term& side : sides) side.node = hints.erase(side.node);
    const auto head = static_cast<std::size_t>(store.label(sides.front().node));
    is_defined_.resize(std::max(is_defined_.size(), head + 1));
    is_defined_[head] = true;
    index(static_cast<RuleNumber>(sides_.size() - 1));
  }
}

bool RuleSet::is_defined(Label label) const {
  const auto head = static_cast<std::size_t>(label);
  return head < is_defined_.size() && is_defined_[head];
}

std::vector<Site> RuleSet::sites_of(Term left_side) {
  constexpr std::uint32_t first_datum_code = std::uint32_t{UINT16_MAX} + 1;
  std::vector<Site> sites;
  std::vector<Site> waiting{{left_side, {}, 0, 0, 0}};
  while (!waiting.empty()) {
    const auto place = static_cast<std::uint32_t>(sites.size());
    Site& site = sites.emplace_back(waiting.back());
    waiting.pop_back();
    site.end = place + 1;
    const NodeId node = site.term.node;
    if (store_.shape(node) == Shape::datum) {
      site.head.code = first_datum_code + number_of(node);
      continue;
    }
    arguments_.clear();
    // A bound variable's spine may hold redexes, but a metavariable's holds only variables.
    const bool is_variable = has_variable_head(store_, node);
    if (is_variable && number_of(head_of(store_, site.term)) < left_side.scope()) continue;
    const std::uint32_t count = add_arguments(store_, site.term, arguments_);
    site.head = {static_cast<std::uint32_t>(is_variable ? Label::spine : store_.label(node)),
                 count};
    for (std::uint32_t at = count; at-- > 0;)
      waiting.push_back({arguments_[at].body, {}, place, at, 0});
  }
  for (std::size_t at = sites.size(); at-- > 1;) {
    std::uint32_t& end = sites[sites[at].parent].end;
    end = std::max(end, sites[at].end);
  }
  return sites;
}

void RuleSet::index(RuleNumber number) {
  std::uint32_t branch = 0;
  for (const Site& site : sites_of(sides_[number].front())) {
    const auto fresh = static_cast<std::uint32_t>(branches_.size());
    const std::uint32_t child = edges_.find_or_add({branch, site.head}, fresh);
    if (child == fresh) {
      const std::uint32_t sibling = std::exchange(branches_[branch].first_child, fresh);
      branches_.push_back({site.head.arguments, none, sibling, none});
    }
    branch = child;
  }
  previous_twin_.push_back(std::exchange(branches_[branch].last_rule, number));
}

std::vector<RuleNumber> RuleSet::candidates(std::span<const Site> sites, std::uint32_t root,
                                            Budget& allowance) const {
  struct Search {
    std::uint32_t branch;
    std::uint32_t site;
    std::uint32_t to_skip; ///< terms of the tree that a metavariable of the sites stands for
  };
  std::vector<RuleNumber> found;
  std::vector<Search> waiting{{0, root, 0}};
  while (!waiting.empty()) {
    allowance.add_work(1);
    const auto [branch, site, to_skip] = waiting.back();
    waiting.pop_back();
    if (to_skip > 0) {
      for (auto child = branches_[branch].first_child; child != none;
           child = branches_[child].sibling) {
        waiting.push_back({child, site, to_skip - 1 + branches_[child].arguments});
      }
    } else if (site == sites[root].end) {
      for (auto rule = branches_[branch].last_rule; rule != none; rule = previous_twin_[rule])
        found.push_back(rule);
    } else if (sites[site].head.is_metavariable()) {
      waiting.push_back({branch, site + 1, 1});
    } else {
      if (const std::uint32_t* same = edges_.find({branch, sites[site].head}))
        waiting.push_back({*same, site + 1, 0});
      if (const std::uint32_t* open = edges_.find({branch, Head{}}))
        waiting.push_back({*open, sites[site].end, 0});
    }
  }
  allowance.add_work(found.size());
  std::ranges::sort(found);
  return found;
}

} // namespace codb
