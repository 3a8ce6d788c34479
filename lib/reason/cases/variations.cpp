#include "reason/cases/variations.hpp"

namespace codb::cases {
namespace {

bool is_simple_field(const Field& field) {
  const auto is_plain = [](const Field& one) { return !one.repeated_by && one.count_name.empty(); };
  return is_plain(field) && std::ranges::all_of(field.parameters, is_plain);
}

} // namespace

Given Variations::of(std::span<const Term> terms, Aim aim, Unknowns& unknowns) {
  constexpr std::uint32_t largest_term = 10'000;
  Given given(terms.size());
  if (terms.empty()) return given;
  unknowns_ = &unknowns;
  const std::size_t changed = random_.one_in(4) ? random_.below(terms.size()) : 0;
  std::copy_n(terms.begin(), changed, given.begin());
  if (store_.tree_size(terms[changed].node) > largest_term) return given;
  const std::span<const Kind> kind(&variables_[changed].kind, 1);
  Term term = in_scope(terms[changed], 0);
  sites_.list({}, {&term, 1}, kind);
  const bool moves = random_.one_in(aim == Aim::smaller ? 2 : 5);
  if (moves) {
    move_part(term, aim);
    sites_.list({}, {&term, 1}, kind);
  }
  const std::uint32_t site = random_site();
  const bool wraps = aim == Aim::different && !moves && random_.one_in(2);
  const bool opens = !moves || random_.one_in(2);
  if (random_.one_in(2)) open_other_sorts(term, opens ? site : Sites::no_site);
  if (opens) {
    sites_.replace({&term, 1}, site,
                   wraps ? wrapped(site)
                         : blank(sites_[site].kind.result, sites_[site].part.scope()));
  }
  given[changed] = term;
  return given;
}

std::uint32_t Variations::random_site() {
  const std::uint32_t site = random_.below(sites_.size());
  return sites_[site].is_count ? sites_[site].parent : site;
}

/// Puts one subterm in the place of another, if its variables are in scope there.
void Variations::move_part(Term& term, Aim aim) {
  constexpr std::uint32_t most_tries = 8;
  for (std::uint32_t tries = 0; tries < most_tries; ++tries) {
    const std::uint32_t to = random_site();
    const std::uint32_t from =
        aim == Aim::smaller ? to + random_.below(sites_[to].end - to) : random_site();
    const Term part = sites_[from].part;
    const Width scope = sites_[to].part.scope();
    if (from == to || sites_[from].kind.result != sites_[to].kind.result) continue;
    if (!part.thinning.keeps_none()) {
      const std::vector<Kind> here = sites_.scope_at(to);
      const std::vector<Kind> there = sites_.scope_at(from);
      bool fits = true;
      part.thinning.for_each_kept([&](Level level) {
        fits =
            fits && number_of(level) < scope && here[number_of(level)] == there[number_of(level)];
      });
      if (!fits) continue;
    }
    return sites_.replace({&term, 1}, to, in_scope(part, scope));
  }
}

/// Those are mostly types, which may have to change with the term. `spared` stays within reach.
void Variations::open_other_sorts(Term& term, std::uint32_t spared) {
  for (std::uint32_t site = 1; site < sites_.size();) {
    const Sites::Site& found = sites_[site];
    const Sort sort = found.kind.result;
    const auto has_main_sort = [&](const Sites::Site& inner) {
      return inner.kind.result == sites_[0].kind.result;
    };
    if (is_data(sort) || (site <= spared && spared < found.end) ||
        std::any_of(sites_.begin() + static_cast<std::ptrdiff_t>(site),
                    sites_.begin() + static_cast<std::ptrdiff_t>(found.end), has_main_sort)) {
      ++site;
      continue;
    }
    sites_.replace({&term, 1}, site, blank(sort, found.part.scope()));
    site = found.end;
  }
}

/// The subterm as one argument of a constructor, with blanks for the others.
Term Variations::wrapped(std::uint32_t site) {
  const Sort sort = sites_[site].kind.result;
  const Term part = sites_[site].part;
  std::vector<std::pair<const Constructor*, const Field*>> places;
  for (const Constructor& constructor : syntax_.constructors()) {
    if (constructor.sort != sort || !std::ranges::all_of(constructor.fields, is_simple_field))
      continue;
    for (const Field& field : constructor.fields) {
      if (field.result == sort) places.emplace_back(&constructor, &field);
    }
  }
  if (places.empty()) return blank(sort, part.scope());
  const auto [constructor, place] = random_.pick(places);
  std::vector<Term> arguments;
  for (const Field& field : constructor->fields) {
    const auto binds = static_cast<Width>(field.parameters.size());
    const Width inside = part.scope() + binds;
    arguments.push_back(
        bind(store_, Label::none, binds,
             &field == place ? in_scope(part, inside) : blank(field.result, inside)));
  }
  return construct(store_, *syntax_.find_constructor(constructor->name), arguments, part.scope());
}

Term Variations::blank(Sort sort, Width scope) {
  spine_.clear();
  for (Width level = 0; level < scope && !is_data(sort); ++level)
    spine_.push_back(variable(Level{level}, scope));
  return unknowns_->apply(unknowns_->add(), spine_, scope);
}

} // namespace codb::cases
