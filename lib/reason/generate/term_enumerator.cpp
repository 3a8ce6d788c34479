#include "reason/generate/term_enumerator.hpp"

#include "base/budget.hpp"
#include "base/failure.hpp"
#include "base/text.hpp"

namespace codb {
namespace {

constexpr std::uint64_t data_of_each_sort = 2;

std::uint64_t saturating_sum(std::uint64_t left, std::uint64_t right) {
  return left > UINT64_MAX - right ? UINT64_MAX : left + right;
}

std::uint64_t saturating_product(std::uint64_t left, std::uint64_t right) {
  return right != 0 && left > UINT64_MAX / right ? UINT64_MAX : left * right;
}

/// Whether `number` falls among the next `count` terms. If not, it is made to count from their end.
bool falls_among(std::uint64_t& number, std::uint64_t count) {
  if (number < count) return true;
  number -= count;
  return false;
}

[[noreturn]] void refuse_to_count() {
  throw Failure(Reason::size_limit,
                "this syntax has too many shapes of term of that size to count them all");
}

std::uint32_t countable(std::uint32_t size) {
  if (size <= TermEnumerator::size_limit) return size;
  throw Failure(Reason::size_limit,
                join("all terms are listed only up to the size ", TermEnumerator::size_limit));
}

} // namespace

TermEnumerator::TermEnumerator(const Syntax& syntax, std::uint32_t largest_size)
    : heads_(syntax, countable(largest_size)) {
  if (!heads_.is_complete()) refuse_to_count();
}

std::size_t TermEnumerator::HashOfCounted::operator()(const Counted& key) const {
  const std::hash<const void*> address;
  const std::uint64_t place = mix_hash(address(key.census), address(key.first_slot));
  return static_cast<std::size_t>(
      mix_hash(place, std::uint64_t{size_limit + 1} * static_cast<unsigned>(key.sort) + key.size));
}

const TermEnumerator::Census* TermEnumerator::start(std::span<const Kind> scope) {
  variables_.clear();
  Census census;
  for (const Kind& kind : scope) ++census[variables_.emplace_back(heads_.id_of(kind))];
  return &*censuses_.insert(std::move(census)).first;
}

const TermEnumerator::Census* TermEnumerator::inside(const Census* census, KindId argument) {
  if (heads_[argument].parameters.empty()) return census;
  const Census*& known = insides_[{census, argument}];
  if (known != nullptr) return known;
  Census more = *census;
  for (const KindId parameter : heads_[argument].parameters) ++more[parameter];
  return known = &*censuses_.insert(std::move(more)).first;
}

// Counting.

std::uint64_t TermEnumerator::remembered(const Counted& key, auto count) {
  constexpr std::size_t most_counts = 2'000'000;
  if (const auto known = counts_.find(key); known != counts_.end()) return known->second;
  if (counts_.size() > most_counts) refuse_to_count();
  check_budget();
  const std::uint64_t total = count();
  return counts_[key] = total;
}

std::uint64_t TermEnumerator::count_terms(const Census* census, Sort sort, std::uint32_t size) {
  if (size == 0) return 0;
  return remembered({census, nullptr, sort, size}, [&] {
    std::uint64_t total = 0;
    for (const auto& [kind, variables] : *census) {
      if (heads_[kind].result != sort) continue;
      const std::uint64_t spines = count_fillings(census, heads_[kind].as_variable.slots, size - 1);
      total = saturating_sum(total, saturating_product(variables, spines));
    }
    for (const Heads::Head& head : heads_.constructors_of(sort))
      total = saturating_sum(total, count_fillings(census, head.slots, size - 1));
    return total;
  });
}

std::uint64_t TermEnumerator::count_arguments(const Census* census, const Heads::Slot& slot,
                                              std::uint32_t size) {
  const Sort sort = heads_[slot.kind].result;
  if (!is_data(sort)) return count_terms(inside(census, slot.kind), sort, size);
  if (size != 1) return 0;
  return slot.count ? 1 : data_of_each_sort;
}

std::uint64_t TermEnumerator::count_fillings(const Census* census, Slots slots,
                                             std::uint32_t size) {
  if (slots.empty() || slots.size() > size) return slots.size() == size ? 1 : 0;
  if (slots.size() == 1) return count_arguments(census, slots.front(), size);
  return remembered({census, slots.data(), Sort{}, size}, [&] {
    std::uint64_t total = 0;
    for (std::uint32_t own = 1; own + slots.size() - 1 <= size; ++own) {
      const std::uint64_t firsts = count_arguments(census, slots.front(), own);
      if (firsts == 0) continue;
      const std::uint64_t rests = count_fillings(census, slots.subspan(1), size - own);
      total = saturating_sum(total, saturating_product(firsts, rests));
    }
    return total;
  });
}

std::uint64_t TermEnumerator::count(std::span<const Kind> scope, const Kind& kind,
                                    std::uint32_t size) {
  return count_arguments(start(scope), {heads_.id_of(kind)}, countable(size));
}

// Making the nth, by the same cases in the same order.

Term TermEnumerator::nth_term(const Census* census, Sort sort, std::uint32_t size,
                              std::uint64_t number) {
  const auto scope = static_cast<Width>(variables_.size());
  for (Width level = 0; level < scope; ++level) {
    const Heads::KindFacts& kind = heads_[variables_[level]];
    const Slots slots = kind.as_variable.slots;
    if (kind.result == sort && falls_among(number, count_fillings(census, slots, size - 1)))
      return apply_variable(*store_, variable(Level{level}, scope),
                            nth_filling(census, slots, size - 1, number));
  }
  auto head = heads_.constructors_of(sort).begin();
  while (!falls_among(number, count_fillings(census, head->slots, size - 1))) ++head;
  return construct(*store_, head->label, nth_filling(census, head->slots, size - 1, number), scope);
}

Term TermEnumerator::nth_argument(const Census* census, const Heads::Slot& slot, std::uint32_t size,
                                  std::uint64_t number) {
  const Heads::KindFacts& kind = heads_[slot.kind];
  const auto scope = static_cast<Width>(variables_.size());
  if (kind.result == Sort::string)
    return closed(store_->add_datum(std::string(number == 0 ? "a" : "b")), scope);
  if (is_data(kind.result))
    return closed(store_->add_datum(slot.count.value_or(static_cast<std::int64_t>(number))), scope);
  variables_.insert(variables_.end(), kind.parameters.begin(), kind.parameters.end());
  const Term body = nth_term(inside(census, slot.kind), kind.result, size, number);
  variables_.resize(scope);
  return bind(*store_, Label::none, static_cast<Width>(kind.parameters.size()), body);
}

std::vector<Term> TermEnumerator::nth_filling(const Census* census, Slots slots, std::uint32_t size,
                                              std::uint64_t number) {
  std::vector<Term> arguments;
  arguments.reserve(slots.size());
  for (; !slots.empty(); slots = slots.subspan(1)) {
    for (std::uint32_t own = slots.size() == 1 ? size : 1;; ++own) {
      const std::uint64_t firsts = count_arguments(census, slots.front(), own);
      if (firsts == 0) continue;
      const std::uint64_t rests = count_fillings(census, slots.subspan(1), size - own);
      if (rests == 0 || !falls_among(number, saturating_product(firsts, rests))) continue;
      arguments.push_back(nth_argument(census, slots.front(), own, number / rests));
      number %= rests;
      size -= own;
      break;
    }
  }
  return arguments;
}

Term TermEnumerator::term(Store& store, std::span<const Kind> scope, const Kind& kind,
                          std::uint32_t size, std::uint64_t number) {
  store_ = &store;
  return nth_argument(start(scope), {heads_.id_of(kind)}, size, number);
}

} // namespace codb
