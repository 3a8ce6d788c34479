#include "reason/generate/filters.hpp"

#include "base/failure.hpp"
#include "reason/overlaps/position.hpp"
#include "reason/unify/simple_types.hpp"
#include "reduce/stepwise/strategies.hpp"

namespace codb {
namespace {

/// Puts a somewhat larger random term in the place of a small subterm.
Term with_a_part_grown(Store& store, TermGenerator& generator, Random& random, Term term,
                       std::uint32_t room) {
  constexpr std::uint32_t small = 4;
  constexpr std::uint32_t most_growth = 8;
  std::vector<std::uint32_t> position;
  Buffer<Argument> arguments;
  Term part = term;
  while (store.tree_size(part.node) > small) {
    arguments.clear();
    position.push_back(random.below(add_arguments(store, part, arguments)));
    part = arguments[position.back()].body;
  }
  const std::uint32_t size = store.tree_size(part.node) + std::min(room, most_growth);
  const std::vector<Kind> scope(part.scope());
  return replaced_at(store, term, position,
                     generator.random_term(store, random, scope, {}, size).value_or(part));
}

Term grown(Store& store, TermGenerator& generator, Random& random, Term term,
           const TermRequest& request) {
  constexpr std::uint32_t most_misses_in_a_row = 30;
  for (std::uint32_t misses = 0; misses < most_misses_in_a_row; ++misses) {
    check_budget();
    const std::uint32_t size = store.tree_size(term.node);
    if (size + 2 > request.size) break;
    const Term larger = with_a_part_grown(store, generator, random, term, request.size - size);
    if (store.tree_size(larger.node) <= size || !request.passes(larger)) continue;
    term = larger;
    misses = 0;
  }
  return term;
}

} // namespace

std::optional<std::uint32_t> steps_to_result(Store& store, Term term, const Reduction& reduction) {
  struct TooLong {};
  constexpr std::uint32_t most_steps = 500;
  const std::uint64_t most_nodes = 2000 + std::uint64_t{10} * store.tree_size(term.node);
  Reduction bounded = reduction;
  bounded.max_steps = std::uint64_t{2} * most_steps; // for those of conditions, which are not shown
  std::uint32_t steps = 0;
  Effort effort;
  try {
    const Term result =
        reduce_in_steps(store, term, bounded, effort, [&](const Stepper& stepper, auto) {
          if (++steps > most_steps || store.tree_size(stepper.redex().node) > most_nodes)
            throw TooLong();
        });
    if (store.tree_size(result.node) <= most_nodes) return steps;
  } catch (const TooLong&) {
    return std::nullopt;
  } catch (const Failure& failure) {
    if (failure.status() == Status::limit && failure.reason() != Reason::step_limit) throw;
  }
  return std::nullopt;
}

bool has_simple_type(Store& store, Term term) {
  Budget steps;
  return std::holds_alternative<Typing>(principal_typing(store, term, steps));
}

std::optional<Term> random_term_that_passes(Store& store, TermGenerator& generator, Random& random,
                                            const TermRequest& request) {
  constexpr std::uint32_t tries_of_a_size = 16;
  constexpr std::uint32_t most_tries = 400;
  std::uint32_t size = request.size;
  for (std::uint32_t tries = 1; tries <= most_tries; ++tries) {
    check_budget();
    const std::optional<Term> term =
        generator.random_term(store, random, {}, {{}, request.sort}, size);
    if (!term) break;
    if (request.passes(*term))
      return request.syntax.is_lambda() ? grown(store, generator, random, *term, request) : *term;
    if (tries % tries_of_a_size == 0)
      size = size / 2 < request.least_size ? request.size : size / 2;
  }
  return std::nullopt;
}

} // namespace codb
