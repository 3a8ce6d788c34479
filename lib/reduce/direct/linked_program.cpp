#include "reduce/direct/linked_program.hpp"

#include <algorithm>

namespace codb::direct {
namespace {

/// What a step does to the stack of terms. Which step comes next is hard to predict, so the common
/// ones are linked by this table, with no branch.
struct StackEffects {
  static constexpr std::int8_t uncommon = INT8_MIN;

  constexpr StackEffects() {
    using enum DeBruijn::Op;
    growth.fill(uncommon);
    for (const DeBruijn::Op op : {bound, free}) growth.at(place_of(op)) = 1;
    for (const DeBruijn::Op op : {open, lambda, recursive}) growth.at(place_of(op)) = 0;
    for (const DeBruijn::Op op : {apply, let}) growth.at(place_of(op)) = -1;
    overshoot.at(place_of(open)) = 1;
  }
  static constexpr std::size_t place_of(DeBruijn::Op op) { return static_cast<std::size_t>(op); }

  std::array<std::int8_t, UINT8_MAX + 1> growth{};
  /// 1 for a step that is no term's root. Its place is noted above the stack, where it is harmless.
  std::array<std::uint8_t, UINT8_MAX + 1> overshoot{};
};

constexpr StackEffects stack_effects;

std::uint64_t steps_to_spell(DeBruijn::Step numeral) {
  const std::uint64_t value = numeral.operand;
  return numeral.op == DeBruijn::Op::numeral ? value + 4 : value * 5 + 3;
}

/// A plain term starts with the `open` of each lambda above its leftmost variable.
LinkedProgram::Place start_of(const DeBruijn::Step* steps, LinkedProgram::Place root) {
  for (std::uint32_t lambdas = 0;;) {
    const auto [op, operand] = steps[root];
    if (op != DeBruijn::Op::apply && op != DeBruijn::Op::lambda) return root - lambdas;
    root -= op == DeBruijn::Op::apply ? operand : 1;
    lambdas += op == DeBruijn::Op::lambda ? 1 : 0;
  }
}

} // namespace

bool LinkedProgram::load(const DeBruijn& program) {
  const std::span<const DeBruijn::Step> steps = program.steps;
  if (steps.size() > most_steps) return false;
  // Every step reads the top of the stack, even one that has just pushed it and wants no link.
  for (; initialised_ <= steps.size(); ++initialised_) stack_[initialised_] = 0;
  Place* top = stack_.data();
  std::size_t defined = 0;
  std::uint64_t full_size = steps.size();
#pragma GCC unroll 4
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const auto place = static_cast<Place>(at);
    auto [op, operand] = steps[at];
    const std::size_t row = StackEffects::place_of(op);
    if (stack_effects.growth[row] != StackEffects::uncommon) [[likely]] {
      top += stack_effects.growth[row];
      const Place link = place - *top;
      operand = stack_effects.growth[row] < 0 ? link : operand;
      top[stack_effects.overshoot[row]] = place;
    } else if (op == DeBruijn::Op::define) {
      definitions_[defined++] = *top--;
    } else {
      if (steps[at].is_numeral()) full_size += steps_to_spell(steps[at]);
      else if (op == DeBruijn::Op::defined) operand = place - definitions_[operand];
      else return false;
      *++top = place;
    }
    copy_[at] = {op, operand};
  }
  if (full_size > most_steps) return false;
  steps_ = copy_.data();
  size_ = steps.size();
  full_size_ = static_cast<std::size_t>(full_size);
  height_ = static_cast<std::size_t>(top - stack_.data());
  return true;
}

bool LinkedProgram::borrow(const DeBruijn& plain) {
  if (plain.steps.size() > most_steps) return false;
  steps_ = plain.steps.data();
  full_size_ = plain.steps.size();
  height_ = 0;
  for (auto end = static_cast<Place>(full_size_); end > 0; end = start_of(steps_, end - 1))
    stack_[++height_] = end - 1;
  std::reverse(&stack_[1], &stack_[height_ + 1]);
  return true;
}

void LinkedProgram::expand_numeral(Place place) {
  using enum DeBruijn::Op;
  const auto [op, value] = copy_[place];
  if (op == numeral) { // \s z. s (... (s z))
    const Place successor = add(bound, 1);
    add(bound, 0);
    for (std::uint32_t link = 0; link < value; ++link) add_apply(successor);
  } else if (value == 0) { // \z s. z
    add(bound, 1);
  } else { // \z s. s n
    const Place successor = add(bound, 0);
    add(scott_numeral, value - 1);
    add_apply(successor);
  }
  add(lambda);
  copy_[place] = {defined, place - add(lambda)}; // a link forwards wraps round
}

LinkedProgram::Place LinkedProgram::add(DeBruijn::Op op, std::uint32_t operand) {
  copy_[size_] = {op, operand};
  return static_cast<Place>(size_++);
}

void LinkedProgram::add_apply(Place function) {
  add(DeBruijn::Op::apply, static_cast<Place>(size_) - function);
}

} // namespace codb::direct
