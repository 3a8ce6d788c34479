#include "reason/confluence/developments.hpp"

#include "reason/overlaps/position.hpp"

#include <algorithm>

namespace codb {
namespace {

/// This bounds the recursion.
constexpr std::uint32_t deepest_development = 100;
constexpr std::size_t most_choices = 256;

} // namespace

std::vector<Term> Developments::of(Term term, std::uint32_t depth) {
  if (depth > deepest_development) return {term};
  if (const std::uint32_t* place = places_.find(TermKey(term))) return known_[*place];
  check_budget();
  Buffer<Argument> arguments;
  add_arguments(store_, term, arguments);
  std::vector<Term> results;
  for_each_choice(arguments, depth, [&](std::span<const Argument> chosen) {
    results.push_back(with_arguments(store_, term, chosen));
  });
  add_contractions(term, depth, results);
  places_.find_or_add(TermKey(term), static_cast<std::uint32_t>(known_.size()));
  known_.push_back(results);
  return results;
}

/// Adds the developments that contract the root, and develop what the rule's metavariables matched.
void Developments::add_contractions(Term term, std::uint32_t depth, std::vector<Term>& results) {
  std::vector<Rewriter::Redex> redexes;
  rewriter_.add_redexes(term, redexes);
  for (Rewriter::Redex& redex : redexes) {
    std::vector<Argument> images;
    for (const Term image : redex.images) images.push_back(open_argument(store_, image));
    for_each_choice(images, depth, [&](std::span<const Argument> chosen) {
      for (std::size_t at = 0; at < chosen.size(); ++at)
        redex.images[at] = bind(store_, Label::none, chosen[at].binds(), chosen[at].body);
      results.push_back(rewriter_.contract(redex, term.scope()));
    });
  }
}

/// Calls `visit` on combinations of one development for each of `parts`, up to `most_choices`.
void Developments::for_each_choice(std::span<const Argument> parts, std::uint32_t depth,
                                   const std::function<void(std::span<const Argument>)>& visit) {
  std::vector<std::vector<Term>> options;
  for (const Argument& part : parts) {
    options.push_back(of(part.body, depth + 1));
    rewriter_.work_budget().add_work(options.back().size());
  }
  std::vector<Argument> chosen(parts.begin(), parts.end());
  for (std::size_t choice = 0; choice < most_choices; ++choice) {
    rewriter_.work_budget().add_work(4 * parts.size() + 1);
    std::size_t digits = choice;
    for (std::size_t at = 0; at < parts.size(); digits /= options[at++].size())
      chosen[at].body = options[at][digits % options[at].size()];
    if (digits != 0) return;
    visit(chosen);
  }
}

bool Developments::lead(Term from, Term to) { return lead(from, to, 0); }

/// Below a common head the arguments are independent, so their choices need not be multiplied.
bool Developments::lead(Term from, Term to, std::uint32_t depth) {
  if (from == to) return true;
  if (depth > deepest_development) return false;
  rewriter_.work_budget().add_work(4);
  Buffer<ArgumentPair> arguments;
  const auto leads = [&](const ArgumentPair& both) {
    return both.bind_alike() && lead(both.left.body, both.right.body, depth + 1);
  };
  if (pair_arguments(store_, from, to, arguments) && std::ranges::all_of(arguments, leads))
    return true;
  std::vector<Term> results;
  add_contractions(from, depth, results);
  return std::ranges::find(results, to) != results.end();
}

} // namespace codb
