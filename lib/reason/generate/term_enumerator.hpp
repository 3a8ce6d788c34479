#pragma once

#include "reason/generate/heads.hpp"

#include <set>
#include <unordered_map>

namespace codb {

/// Numbers the terms of each size, so that any thread can make the nth. It counts them first, by
/// the recurrence that the syntax gives, and so never tries a head that leads to no term.
///
/// There is no end to data, so a number is 0 or 1, and a string is "a" or "b". Scopes, kinds and
/// threads are as for TermGenerator.
class TermEnumerator {
public:
  /// The recursion is as deep as the size.
  static constexpr std::uint32_t size_limit = 200;

  /// Throws Failure if `largest_size` is beyond the limit.
  TermEnumerator(const Syntax& syntax, std::uint32_t largest_size);

  /// How many terms have exactly `size` nodes, or UINT64_MAX if they are more.
  [[nodiscard]] std::uint64_t count(std::span<const Kind> scope, const Kind& kind,
                                    std::uint32_t size);
  /// `number` is less than their count.
  [[nodiscard]] Term term(Store& store, std::span<const Kind> scope, const Kind& kind,
                          std::uint32_t size, std::uint64_t number);

private:
  using KindId = Heads::KindId;
  using Slots = std::span<const Heads::Slot>;
  /// How many variables of each kind are in scope. Their order does not matter to a count.
  using Census = std::map<KindId, std::uint32_t>;

  /// Fillings of some slots with so many nodes, or with no slots the terms of a sort.
  struct Counted {
    const Census* census;
    const Heads::Slot* first_slot;
    Sort sort;
    std::uint32_t size;

    friend bool operator==(const Counted&, const Counted&) = default;
  };
  struct HashOfCounted {
    std::size_t operator()(const Counted& key) const;
  };

  [[nodiscard]] const Census* start(std::span<const Kind> scope);
  [[nodiscard]] const Census* inside(const Census* census, KindId argument);
  [[nodiscard]] std::uint64_t remembered(const Counted& key, auto count);

  [[nodiscard]] std::uint64_t count_terms(const Census* census, Sort sort, std::uint32_t size);
  [[nodiscard]] std::uint64_t count_arguments(const Census* census, const Heads::Slot& slot,
                                              std::uint32_t size);
  [[nodiscard]] std::uint64_t count_fillings(const Census* census, Slots slots, std::uint32_t size);

  [[nodiscard]] Term nth_term(const Census* census, Sort sort, std::uint32_t size,
                              std::uint64_t number);
  [[nodiscard]] Term nth_argument(const Census* census, const Heads::Slot& slot, std::uint32_t size,
                                  std::uint64_t number);
  [[nodiscard]] std::vector<Term> nth_filling(const Census* census, Slots slots, std::uint32_t size,
                                              std::uint64_t number);

  Heads heads_;
  std::set<Census> censuses_;
  std::map<std::pair<const Census*, KindId>, const Census*> insides_;
  std::unordered_map<Counted, std::uint64_t, HashOfCounted> counts_;
  Store* store_ = nullptr;        ///< of the term being made
  std::vector<KindId> variables_; ///< in scope there
};

} // namespace codb
