#include "reason/generate/heads.hpp"

#include <algorithm>

namespace codb {

Heads::Heads(const Syntax& syntax, std::uint32_t longest_list)
    : by_sort_(syntax.sort_names().size()) {
  // Choices are listed in the order of these ids, which must not depend on what a thread has seen.
  for (std::uint32_t sort = 0; sort < sorts(); ++sort) static_cast<void>(id_of({{}, Sort{sort}}));
  for (const Constructor& constructor : syntax.constructors())
    add_constructor(constructor, *syntax.find_constructor(constructor.name), longest_list);
}

Heads::KindId Heads::id_of(const Kind& kind) {
  std::vector<KindId> parameters;
  parameters.reserve(kind.parameters.size());
  for (const Kind& parameter : kind.parameters) parameters.push_back(id_of(parameter));
  const auto [known, is_new] =
      ids_.try_emplace({kind.result, parameters}, static_cast<KindId>(kinds_.size()));
  if (is_new) {
    Head head{Label::spine};
    for (const KindId parameter : parameters) head.slots.push_back({parameter});
    kinds_.push_back({kind.result, std::move(parameters), std::move(head)});
  }
  return known->second;
}

/// Depth first through the values of its counts, the smallest first.
void Heads::add_constructor(const Constructor& constructor, Label label,
                            std::uint32_t longest_list) {
  constexpr std::size_t most_variants = 4096;
  constexpr std::uint32_t most_binders = 2;
  struct Partial {
    FieldCursor fields;
    std::vector<Slot> slots{};
    std::uint32_t counts = 0;
    std::uint32_t listed = 0; ///< the sum of its counts of arguments
  };
  std::vector<Head>& heads = by_sort_[static_cast<std::size_t>(constructor.sort)];
  const std::size_t first = heads.size();
  std::vector<Partial> waiting{{FieldCursor(constructor)}};
  while (!waiting.empty() && heads.size() - first < most_variants) {
    Partial partial = std::move(waiting.back());
    waiting.pop_back();
    FieldCursor& fields = partial.fields;
    for (; !fields.at_end() && fields.field().count_name.empty(); fields.advance())
      partial.slots.push_back({id_of(fields.kind())});
    if (fields.at_end()) {
      heads.push_back({label, std::move(partial.slots)});
      continue;
    }
    const bool counts_arguments =
        std::ranges::count(constructor.fields, partial.counts, &Field::repeated_by) > 0;
    const std::uint32_t largest = counts_arguments ? longest_list - partial.listed : most_binders;
    for (std::uint32_t value = largest + 1; value-- > 0;) {
      Partial& next = waiting.emplace_back(partial);
      next.slots.push_back({id_of({{}, Sort::natural}), value});
      next.fields.advance(value);
      ++next.counts;
      next.listed += counts_arguments ? value : 0;
    }
  }
  is_complete_ = is_complete_ && waiting.empty();
  for (Head& head : std::span(heads).subspan(first))
    head.variants = static_cast<std::uint32_t>(heads.size() - first);
}

} // namespace codb
