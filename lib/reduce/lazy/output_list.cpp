#include "reduce/lazy/output_list.hpp"

#include "base/failure.hpp"
#include "reduce/boehm_tree.hpp"
#include "term/lambda.hpp"

#include <array>
#include <climits>

namespace codb::lazy {
namespace {

constexpr Work work_between_pauses = Work{1} << 22U;

/// The list, a byte and a bit each get two variables of their own: this one, and the next.
Word first_probe(Misfit::Expected expected) { return 2 * static_cast<Word>(expected); }

bool is_probe(const Head& head, Word level, Word arguments) {
  return head.kind == Head::Kind::variable && head.name == level && head.arguments == arguments;
}

} // namespace

OutputList::OutputList(Store& store, Term program, Unit unit, InputList::Next input, Budget& steps,
                       std::function<void()> meanwhile)
    : store_(store), unit_(unit), meanwhile_(std::move(meanwhile)),
      values_(store, std::array{program}, steps), input_(store, values_, unit, std::move(input)) {}

std::optional<std::uint8_t> OutputList::next() {
  bits_ = 0;
  if (open_cell(Expected::list)) return unit_ == Unit::byte ? read_byte() : read_bit();
  values_.machine().settle();
  return std::nullopt;
}

std::optional<std::uint8_t> OutputList::read_byte() {
  Word byte = 0;
  for (; open_cell(Expected::byte); ++bits_) {
    if (bits_ == CHAR_BIT) {
      misfit_ = Misfit{Expected::eight_bits, bits_ + 1};
      return std::nullopt;
    }
    const std::optional<std::uint8_t> bit = read_bit();
    if (!bit) return std::nullopt;
    byte = byte << 1U | *bit;
  }
  if (!misfit_ && bits_ < CHAR_BIT) misfit_ = Misfit{Expected::eight_bits, bits_};
  if (misfit_) return std::nullopt;
  return static_cast<std::uint8_t>(byte);
}

std::optional<std::uint8_t> OutputList::read_bit() {
  const Word zero = first_probe(Expected::bit);
  const Head head = probe(Expected::bit);
  if (!is_probe(head, zero, 0) && !is_probe(head, zero + 1, 0)) {
    note_misfit(Expected::bit, head);
    return std::nullopt;
  }
  values_.pop();
  return static_cast<std::uint8_t>(head.name - zero);
}

/// Replaces the top value, if it is a cell, by its tail and then its head. Applied to `c` and `n`,
/// a cell gives `c head tail n`, and the end gives `n`.
bool OutputList::open_cell(Expected list) {
  const Word level = first_probe(list);
  const Head head = probe(list);
  if (is_probe(head, level + 1, 0)) {
    values_.pop();
    return false;
  }
  if (!is_probe(head, level, 3) || !has_third_argument(level + 1)) {
    note_misfit(list, head);
    return false;
  }
  values_.pop();
  const Ref first = values_.pop();
  const Ref rest = values_.pop();
  values_.pop();
  values_.push(rest);
  values_.push(first);
  return true;
}

/// Whether that of the head on top is the variable `level`. The stack stays as it is.
bool OutputList::has_third_argument(Word level) {
  constexpr int above_it = 3;
  Buffer<Ref>& held = values_.held();
  for (int moved = 0; moved < above_it; ++moved) held.push(values_.pop());
  const Head third = open();
  values_.close(third.arguments);
  for (int moved = 0; moved < above_it; ++moved) values_.push(held.pop());
  return is_probe(third, level, 0);
}

Head OutputList::probe(Expected expected) {
  values_.apply_to_variables(Level{first_probe(expected)}, 2);
  return open();
}

/// A pause costs as much as the stack is deep, so one evaluation has only one. That is enough,
/// since `meanwhile` has nothing new to do until the next member is known.
Head OutputList::open() {
  std::optional<Head> head = values_.open(next_pause_);
  if (!head) {
    meanwhile_();
    head = values_.open(unlimited_work);
    next_pause_ = values_.work_done() + work_between_pauses;
  }
  if (!head || head->kind == Head::Kind::black_hole)
    throw Failure(Reason::loops, "the program loops: a value is needed to compute itself");
  return *head;
}

void OutputList::note_misfit(Expected expected, const Head& head) {
  values_.machine().settle();
  input_.cut_off();
  values_.close(head.arguments);
  const Term body = glimpse(store_, values_, first_probe(expected) + 2);
  misfit_ = Misfit{expected, bits_, lam(store_, lam(store_, body))};
}

} // namespace codb::lazy
