#include "read/lint/mutual_recursion.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <unordered_map>

namespace codb {
namespace {

std::vector<bool> reached_from(std::size_t start, const CallGraph& calls) {
  std::vector<bool> is_reached(calls.size());
  is_reached[start] = true;
  for (std::vector waiting{start}; !waiting.empty();) {
    const std::size_t caller = waiting.back();
    waiting.pop_back();
    for (const std::size_t called : calls[caller]) {
      if (!is_reached[called]) waiting.push_back(called);
      is_reached[called] = true;
    }
  }
  return is_reached;
}

/// By the slot of a free name, the place of the first binding that has the name.
using EarlyBindings = std::unordered_map<std::uint32_t, std::size_t>;

/// A name that stands before the `let` too is surely meant to be free.
EarlyBindings early_bindings_of(std::span<const LetBinding> bindings, Builder& builder) {
  EarlyBindings early;
  for (std::size_t place = 1; place < bindings.size(); ++place) {
    const std::uint32_t slot = builder.symbol(bindings[place].name).free_slot;
    if (slot != Symbol::none &&
        builder.free_uses()[slot].second.offset > bindings.front().name.offset)
      early.try_emplace(slot, place);
  }
  return early;
}

/// A binding's steps are `open`, its value, `recursive`, and the `open` for those after it.
std::span<const DeBruijn::Step> value_at(std::size_t place, std::span<const LetBinding> bindings,
                                         std::span<const DeBruijn::Step> steps) {
  const std::size_t first = bindings[place].first_step + 1;
  const std::size_t next =
      place + 1 < bindings.size() ? bindings[place + 1].first_step : steps.size();
  return steps.subspan(first, next - 2 - first);
}

/// The other bindings that the value at `place` mentions.
std::vector<std::size_t> calls_in(std::span<const DeBruijn::Step> value, std::size_t place,
                                  const EarlyBindings& early) {
  using Op = DeBruijn::Op;
  std::vector<std::size_t> called;
  if (value.size() == 1) return called; // `t = x; x = y; y = t` swaps two free names
  std::vector<std::size_t> depths{1};
  for (const auto [op, operand] : value) {
    if (op == Op::open) depths.push_back(depths.back() + operand);
    else if (op == Op::lambda || op == Op::recursive || op == Op::abstract) depths.pop_back();
    else if (op == Op::free && early.contains(operand)) called.push_back(early.at(operand));
    else if (op == Op::bound && operand >= depths.back() && operand - depths.back() < place)
      called.push_back(place - 1 - (operand - depths.back()));
  }
  return called;
}

} // namespace

std::vector<std::size_t> group_of(std::size_t member, const CallGraph& calls) {
  CallGraph callers(calls.size());
  for (std::size_t caller = 0; caller < calls.size(); ++caller) {
    for (const std::size_t called : calls[caller]) callers[called].push_back(caller);
  }
  const std::vector<bool> is_called = reached_from(member, calls);
  const std::vector<bool> is_caller = reached_from(member, callers);
  std::vector<std::size_t> group;
  for (std::size_t place = 0; place < calls.size(); ++place) {
    if (is_called[place] && is_caller[place]) group.push_back(place);
  }
  return group;
}

std::string explain_mutual_recursion(std::span<const std::string_view> names,
                                     std::string_view where) {
  constexpr std::size_t most_listed = 4;
  const std::size_t listed = std::min(names.size() - 1, most_listed);
  std::string list;
  for (const std::string_view name : names.first(listed))
    list += join(list.empty() ? "" : ", ", quote(name));
  if (listed + 1 < names.size()) list += ", ...";
  return join(list, " and ", quote(names.back()), " call each other, but definitions cannot be ",
              "mutually recursive, so ", quote(names.back()), " is free ", where,
              "; define one inside the other with 'let', or pass it as an argument");
}

void lint_order_of(std::span<const LetBinding> bindings, Builder& builder) {
  if (builder.free_uses().empty()) return;
  const EarlyBindings early = early_bindings_of(bindings, builder);
  if (early.empty() || !builder.linter().may_search_bindings()) return;
  const std::span<const DeBruijn::Step> steps = builder.terms().steps;
  CallGraph calls;
  std::vector<bool> is_called_early(bindings.size());
  for (std::size_t place = 0; place < bindings.size(); ++place) {
    calls.push_back(calls_in(value_at(place, bindings, steps), place, early));
    for (const std::size_t called : calls.back()) {
      if (called > place) is_called_early[called] = true;
    }
  }
  const auto name_at = [&](std::size_t place) -> std::string_view {
    return builder.symbol(bindings[place].name).name;
  };
  // From the end, so that a group is found at its last member.
  for (std::size_t place = bindings.size() - 1; place > 0; --place) {
    if (!is_called_early[place] || !builder.linter().may_search_bindings()) continue;
    std::vector<std::string_view> names;
    for (const std::size_t member : group_of(place, calls)) {
      names.push_back(name_at(member));
      is_called_early[member] = false;
    }
    const Span name = bindings[place].name;
    if (names.size() > 1) {
      builder.linter().warn(Code::mutual_recursion, name,
                            explain_mutual_recursion(names, "before this binding"));
    } else if (value_at(place, bindings, steps).back().op == DeBruijn::Op::lambda) {
      builder.linter().warn(Code::used_before_definition, name,
                            quote(name_at(place)) + " is used before its binding, where it "
                                                    "is free; move the binding up");
    }
  }
}

} // namespace codb
