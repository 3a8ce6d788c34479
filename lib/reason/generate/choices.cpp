#include "reason/generate/choices.hpp"

#include "base/budget.hpp"

#include <algorithm>

namespace codb {
namespace {

constexpr std::uint32_t longest_random_list = 4;

} // namespace

Choices::Choices(const Syntax& syntax)
    : heads_(syntax, longest_random_list), can_grow_(heads_.sorts()), contexts_(1),
      ids_{{{}, Context::empty}} {
  for (const Constructor& constructor : syntax.constructors()) {
    if (!std::ranges::all_of(constructor.fields, is_data, &Field::result))
      can_grow_[static_cast<std::size_t>(constructor.sort)] = true;
  }
}

Choices::Context Choices::with(Context context, std::span<const KindId> variables) {
  const std::vector<KindId>& old = facts_of(context).kinds;
  const auto is_old = [&](KindId kind) { return std::ranges::binary_search(old, kind); };
  if (std::ranges::all_of(variables, is_old)) return context;
  std::vector<KindId> kinds = old;
  kinds.insert(kinds.end(), variables.begin(), variables.end());
  std::ranges::sort(kinds);
  kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
  const auto [known, is_new] = ids_.try_emplace(kinds, static_cast<Context>(contexts_.size()));
  if (is_new) contexts_.push_back({std::move(kinds)});
  return known->second;
}

/// The least fixed point: sizes fall from `no_term` until no head gives a smaller one.
const Choices::Sizes& Choices::least_sizes(Context context, std::size_t depth) {
  ContextFacts& facts = facts_of(context);
  if (!facts.least.at(depth).empty()) return facts.least.at(depth);
  Sizes sizes(heads_.sorts(), no_term);
  std::fill_n(sizes.begin(), static_cast<std::size_t>(Sort::first_of_terms), 1);
  for (Sizes before; before != sizes;) {
    check_budget();
    before = sizes;
    const auto offer = [&](Sort sort, const Heads::Head& head) {
      std::uint32_t& size = sizes[static_cast<std::size_t>(sort)];
      size = std::min(size, least_with(head, context, depth, sizes));
    };
    for (const KindId kind : facts.kinds) offer(heads_[kind].result, heads_[kind].as_variable);
    for (std::uint32_t sort = 0; sort < heads_.sorts(); ++sort) {
      for (const Heads::Head& head : heads_.constructors_of(Sort{sort})) offer(Sort{sort}, head);
    }
  }
  return facts.least.at(depth) = std::move(sizes);
}

std::uint32_t Choices::least_with(const Heads::Head& head, Context context, std::size_t depth,
                                  const Sizes& so_far) {
  std::uint32_t size = 1;
  for (const Heads::Slot& slot : head.slots) {
    const Heads::KindFacts& kind = heads_[slot.kind];
    const Context inside = depth > 0 ? with(context, kind.parameters) : context;
    const Sizes& sizes = inside == context ? so_far : least_sizes(inside, depth - 1);
    size = std::min(size + sizes[static_cast<std::size_t>(kind.result)], no_term);
  }
  return size;
}

Choices::Hole Choices::hole_for(Context context, Heads::Slot slot) {
  const auto sort = static_cast<std::size_t>(heads_[slot.kind].result);
  const Context inside = with(context, heads_[slot.kind].parameters);
  return {slot, inside, least_sizes(inside, lookahead)[sort], can_grow_[sort] ? 1U : 0U};
}

Choices::Choice Choices::choice_for(Context context, Sort sort, const Heads::Head& head) {
  Choice choice{&head, std::nullopt};
  for (const Heads::Slot& slot : head.slots) {
    Hole& hole = choice.holes.emplace_back(hole_for(context, slot));
    // So that in `lam(type, [tm]tm)` most nodes go to the body.
    constexpr std::uint32_t appetite_of_own_sort = 4;
    if (heads_[slot.kind].result == sort) hole.appetite *= appetite_of_own_sort;
    choice.least = std::min(choice.least + hole.least, no_term);
    choice.appetite += hole.appetite;
    choice.binds = choice.binds || !heads_[slot.kind].parameters.empty();
  }
  return choice;
}

const std::vector<Choices::Choice>& Choices::of(Context context, Sort sort) {
  ContextFacts& facts = facts_of(context);
  facts.choices.resize(heads_.sorts());
  std::optional<std::vector<Choice>>& known = facts.choices[static_cast<std::size_t>(sort)];
  if (known) return *known;
  std::vector<Choice> choices;
  for (const KindId kind : facts.kinds) {
    if (heads_[kind].result != sort) continue;
    choices.push_back(choice_for(context, sort, heads_[kind].as_variable));
    choices.back().variable = kind;
  }
  for (const Heads::Head& head : heads_.constructors_of(sort))
    choices.push_back(choice_for(context, sort, head));
  std::erase_if(choices, [](const Choice& choice) { return choice.least == no_term; });
  return known.emplace(std::move(choices));
}

} // namespace codb
