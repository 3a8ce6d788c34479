#include "reduce/lazy/calculation.hpp"

#include "reduce/arithmetic.hpp"

#include <algorithm>
#include <utility>

namespace codb::lazy {
namespace {

/// The branch of a `choose`, by binary search.
Word branch_for(std::int64_t number, const Word* literals, Word count) {
  for (Word low = 0, high = count; low < high;) {
    const Word middle = (low + high) / 2;
    const std::int64_t literal =
        NumberStep::at(literals + std::size_t{middle} * NumberStep::size).operand;
    if (number == literal) return middle + 1;
    if (number < literal) high = middle;
    else low = middle + 1;
  }
  return 0;
}

} // namespace

Ref box_number(Word* words, Ref& free, std::int64_t number) {
  const auto add = [&](std::initializer_list<Word> object) {
    std::ranges::copy(object, words + place_of(free));
    return std::exchange(free, free + ref_to(object.size()));
  };
  const Ref low = add({header::number, static_cast<Word>(number)});
  if (std::in_range<std::int32_t>(number)) return low;
  const Ref high = add({header::number, static_cast<Word>(number >> 32)});
  return add({header::wide_number, high, low});
}

Calculated run_calculation(const Word* steps, Ref* registers, Word* words, Ref free) {
  using Kind = NumberStep::Kind;
  // The top of the stack is kept apart, so that it stays in a register of the processor.
  std::array<std::int64_t, NumberStep::deepest_stack> below; // NOLINT(*-member-init)
  std::size_t depth = 0;
  std::int64_t top = 0;
  for (;; steps += NumberStep::size) {
    const NumberStep step = NumberStep::at(steps);
    std::optional<std::int64_t> result;
    switch (step.kind) {
    case Kind::load:
      below[depth++] = top;
      result = number_at(words, registers[step.which()]);
      break;
    case Kind::literal:
      below[depth++] = top;
      result = step.operand;
      break;
    case Kind::operate: result = checked_result(step.op(), below[--depth], top); break;
    case Kind::check_natural:
      if (top >= 0) result = top;
      break;
    case Kind::store:
      registers[step.which()] = shared(box_number(words, free, top));
      result = below[--depth];
      break;
    case Kind::finish: return {0, free};
    case Kind::compare:
      return {are_related(step.relation(), below[depth - 1], top) ? 1U : 0U, free};
    case Kind::choose: return {branch_for(top, steps + NumberStep::size, step.which()), free};
    }
    if (!result) return {any, free};
    top = *result;
  }
}

} // namespace codb::lazy
