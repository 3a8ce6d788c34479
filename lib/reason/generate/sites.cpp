#include "reason/generate/sites.hpp"

#include "reason/overlaps/position.hpp"

#include <algorithm>

namespace codb {

void Sites::list(std::span<const Kind> scope, std::span<const Term> terms,
                 std::span<const Kind> kinds) {
  scope_ = scope;
  sites_.clear();
  std::vector<Site> waiting;
  for (auto at = static_cast<std::uint32_t>(terms.size()); at-- > 0;)
    waiting.push_back({open_argument(store_, terms[at]).body, kinds[at], no_site, at});
  while (!waiting.empty()) {
    sites_.push_back(std::move(waiting.back()));
    waiting.pop_back();
    const std::vector<Site> arguments = arguments_of(static_cast<std::uint32_t>(sites_.size() - 1));
    waiting.insert(waiting.end(), arguments.rbegin(), arguments.rend());
  }
  for (auto at = static_cast<std::uint32_t>(sites_.size()); at-- > 0;) {
    Site& site = sites_[at];
    site.end = std::max(site.end, at + 1);
    if (site.parent != no_site)
      sites_[site.parent].end = std::max(sites_[site.parent].end, site.end);
  }
}

std::vector<Sites::Site> Sites::arguments_of(std::uint32_t site) const {
  const Term term = sites_[site].part;
  Buffer<Argument> arguments;
  const std::uint32_t count = add_arguments(store_, term, arguments);
  std::vector<Site> sites;
  if (count == 0) return sites;
  if (has_variable_head(store_, term.node)) {
    const Kind head = scope_at(site)[number_of(head_of(store_, term))];
    for (std::uint32_t at = 0; at < count; ++at)
      sites.push_back({arguments[at].body, head.parameters[at], site, at});
    return sites;
  }
  FieldCursor fields(syntax_.constructor(store_.label(term.node)));
  for (std::uint32_t at = 0; at < count; ++at) {
    const Term part = arguments[at].body;
    const bool is_count = !fields.field().count_name.empty();
    sites.push_back({part, fields.kind(), site, at, is_count});
    fields.advance(
        is_count ? static_cast<std::uint64_t>(std::get<std::int64_t>(store_.datum(part.node))) : 0);
  }
  return sites;
}

std::vector<Kind> Sites::scope_at(std::uint32_t site) const {
  std::vector<Kind> kinds;
  for (; site != no_site; site = sites_[site].parent) {
    const std::vector<Kind>& bound = sites_[site].kind.parameters;
    kinds.insert(kinds.end(), bound.rbegin(), bound.rend());
  }
  kinds.insert(kinds.end(), scope_.rbegin(), scope_.rend());
  std::ranges::reverse(kinds);
  return kinds;
}

void Sites::replace(std::span<Term> terms, std::uint32_t site, Term part) const {
  std::vector<std::uint32_t> position;
  for (; sites_[site].parent != no_site; site = sites_[site].parent)
    position.push_back(sites_[site].place);
  std::ranges::reverse(position);
  Term& changed = terms[sites_[site].place];
  const Argument root = open_argument(store_, changed);
  changed = bind(store_, Label::none, root.binds(), replaced_at(store_, root.body, position, part),
                 root.hint);
}

} // namespace codb
