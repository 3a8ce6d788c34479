#include "reason/generate/shrinker.hpp"

#include "reason/overlaps/position.hpp"
#include "term/graph.hpp"
#include "term/substitution.hpp"

#include <algorithm>

namespace codb {
namespace {

/// Nearer to 0, where a positive number comes before its negative; or shorter.
std::vector<Datum> simpler_data(const Datum& datum) {
  if (const auto* text = std::get_if<std::string>(&datum)) {
    if (text->size() <= 1) return *text > "a" ? std::vector<Datum>{"a"} : std::vector<Datum>{};
    return {"a", "b"};
  }
  const std::int64_t number = std::get<std::int64_t>(datum);
  std::vector<Datum> simpler;
  for (std::int64_t step = number; step != 0; step /= 2) simpler.emplace_back(number - step);
  if (number < 0 && number > INT64_MIN) simpler.emplace_back(-number);
  return simpler;
}

} // namespace

bool Shrinker::offer(std::span<const Kind> scope, std::span<const Term> terms,
                     std::span<const Kind> kinds, const Take& take) {
  constexpr std::uint32_t largest_term = 100'000;
  const auto is_vast = [&](Term term) { return store_.tree_size(term.node) > largest_term; };
  if (std::ranges::any_of(terms, is_vast)) return false;
  terms_.assign(terms.begin(), terms.end());
  take_ = &take;
  sites_.list(scope, terms, kinds);
  for (std::uint32_t site = 0; site < sites_.size(); ++site) {
    if (!is_data(sites_[site].kind.result) && offer_terms(site)) return true;
  }
  for (std::uint32_t site = 0; site < sites_.size(); ++site) {
    if (is_data(sites_[site].kind.result) && offer_data(site)) return true;
  }
  return false;
}

bool Shrinker::offer_data(std::uint32_t site) {
  const Term part = sites_[site].part;
  if (sites_[site].is_count || store_.shape(part.node) != Shape::datum) return false;
  return std::ranges::any_of(simpler_data(store_.datum(part.node)), [&](const Datum& datum) {
    return offer_at(site, closed(store_.add_datum(datum), part.scope()));
  });
}

bool Shrinker::offer_terms(std::uint32_t site) {
  const std::uint32_t size = store_.tree_size(sites_[site].part.node);
  if (size == 1) return false;
  const Sort sort = sites_[site].kind.result;
  const std::vector<Kind> scope = sites_.scope_at(site);
  const auto width = static_cast<Width>(scope.size());

  constexpr std::size_t most_variables = 8;
  std::vector<Term> parts;
  for (Width level = width; level-- > 0 && parts.size() < most_variables;) {
    if (scope[level] == Kind{{}, sort}) parts.push_back(variable(Level{level}, width));
  }
  std::ranges::copy(generator_.least_with_each_constructor(store_, scope, sort),
                    std::back_inserter(parts));
  for (std::uint32_t inner = site + 1; inner < sites_[site].end; ++inner) {
    if (sites_[inner].kind.result != sort) continue;
    if (const std::optional<Term> part = hoisted(inner, scope)) parts.push_back(*part);
  }
  std::ranges::stable_sort(parts, {}, [&](Term part) { return store_.tree_size(part.node); });
  HashMap<TermKey, bool> offered;
  for (const Term part : parts) {
    if (store_.tree_size(part.node) >= size) break;
    if (offered.find(TermKey(part)) != nullptr) continue;
    offered.find_or_add(TermKey(part), true);
    if (offer_at(site, part)) return true;
  }
  return offer_shorter_lists(site);
}

/// For a constructor such as `call(f, n: nat, tm^n)`, whose one count says only how long its one
/// list is.
bool Shrinker::offer_shorter_lists(std::uint32_t site) {
  const Term term = sites_[site].part;
  if (has_variable_head(store_, term.node)) return false;
  const std::vector<Field>& fields = syntax_.constructor(store_.label(term.node)).fields;
  const auto is_count = [](const Field& field) { return !field.count_name.empty(); };
  const auto is_list = [](const Field& field) { return field.repeated_by.has_value(); };
  const auto binds = [](const Field& field) { return !field.parameters.empty(); };
  if (std::ranges::count_if(fields, is_count) != 1 || std::ranges::count_if(fields, is_list) != 1 ||
      std::ranges::any_of(fields, binds))
    return false;
  Buffer<Argument> arguments;
  const auto length =
      static_cast<std::int64_t>(add_arguments(store_, term, arguments) + 1 - fields.size());
  const auto first = std::ranges::find_if(fields, is_list) - fields.begin();
  const auto count =
      static_cast<std::size_t>(std::ranges::find_if(fields, is_count) - fields.begin());
  for (std::int64_t dropped = 0; dropped < length; ++dropped) {
    std::vector<Argument> rest(arguments.begin(), arguments.end());
    rest[count].body.node = store_.add_datum(length - 1);
    rest.erase(rest.begin() + first + static_cast<std::ptrdiff_t>(dropped));
    if (offer_at(site, with_arguments(store_, term, rest))) return true;
  }
  return false;
}

/// The subterm at `inner`, moved out to `scope`. A variable whose binder it leaves behind becomes
/// the least term of its kind.
std::optional<Term> Shrinker::hoisted(std::uint32_t inner, std::span<const Kind> scope) {
  const Term part = sites_[inner].part;
  const auto width = static_cast<Width>(scope.size());
  const Thinning stranded = split(part.thinning, part.scope() - width).local;
  if (stranded.kept() == 0) return in_scope(part, width);
  const std::vector<Kind> kinds = sites_.scope_at(inner);
  std::vector<Term> images;
  stranded.for_each_kept([&](Level level) {
    if (const auto image = generator_.least_term(store_, scope, kinds[width + number_of(level)]))
      images.push_back(in_scope(*image, part.scope()));
  });
  if (images.size() < stranded.kept()) return std::nullopt;
  const Thinning active = concatenate(Thinning::none(width), stranded);
  return in_scope(Substituter(store_).substitute(part, active, images), width);
}

bool Shrinker::offer_at(std::uint32_t site, Term part) {
  check_budget();
  const Term old = sites_[site].part;
  const auto is_twin = [&](const Sites::Site& other) { return other.part.node == old.node; };
  const auto is_twin_count = [&](const Sites::Site& other) {
    return other.is_count && is_twin(other);
  };
  const auto first_twin = std::ranges::find_if(sites_, is_twin);
  if (old.thinning.kept() == 0 && part.thinning.kept() == 0 && &*first_twin == &sites_[site] &&
      std::any_of(first_twin + 1, sites_.end(), is_twin) &&
      std::ranges::none_of(sites_, is_twin_count) && offer_everywhere(old.node, part.node))
    return true;

  std::vector<Term> terms = terms_;
  sites_.replace(terms, site, part);
  return (*take_)(terms);
}

bool Shrinker::offer_everywhere(NodeId old_node, NodeId new_node) {
  GraphRewriter rewriter(store_);
  std::vector<Term> terms = terms_;
  for (Term& term : terms)
    term.node =
        rewriter.run(term.node, [&](NodeId node) { return node == old_node ? new_node : node; });
  return (*take_)(terms);
}

} // namespace codb
