#pragma once

#include "reduce/lazy/heap.hpp"

#include <optional>

// Numbers and strings as heap objects. A datum is never a thunk.
namespace codb::compiled {

constexpr lazy::Word most_words_in_datum = 7;

[[nodiscard]] inline bool is_datum(lazy::CodeAddress kind) {
  return kind == lazy::header::number || kind == lazy::header::wide_number ||
         kind == lazy::header::atom;
}

/// Nothing, unless the object is a number of 32 bits.
[[nodiscard]] inline std::optional<std::int64_t> small_number_in(const lazy::Word* object) {
  if (object[0] != lazy::header::number) return std::nullopt;
  return static_cast<std::int32_t>(object[1]);
}

[[nodiscard]] inline Datum datum_at(const Store& store, lazy::Heap& heap, lazy::Ref ref) {
  const lazy::Word* object = heap.object(ref);
  if (const auto number = small_number_in(object)) return *number;
  if (object[0] == lazy::header::atom) return store.datum(NodeId{object[1]});
  const auto half = [&](lazy::Ref field) { return std::uint64_t{heap.object(field)[1]}; };
  return static_cast<std::int64_t>(half(object[1]) << 32U | half(object[2]));
}

/// The heap must have room for `most_words_in_datum`.
[[nodiscard]] inline lazy::Ref add_number(lazy::Heap& heap, std::int64_t number) {
  const lazy::Ref low = heap.add_leaf(lazy::header::number, static_cast<lazy::Word>(number));
  if (std::in_range<std::int32_t>(number)) return low;
  const lazy::Ref high = heap.add_leaf(lazy::header::number, static_cast<lazy::Word>(number >> 32));
  return heap.add_object(lazy::header::wide_number, std::array{high, low});
}

/// Likewise. Only a string goes into the store, which frees nothing.
[[nodiscard]] inline lazy::Ref add_datum(Store& store, lazy::Heap& heap, const Datum& datum) {
  if (const auto* number = std::get_if<std::int64_t>(&datum)) return add_number(heap, *number);
  return heap.add_leaf(lazy::header::atom, number_of(store.add_datum(datum)));
}

} // namespace codb::compiled
