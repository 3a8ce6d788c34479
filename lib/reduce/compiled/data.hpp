#pragma once

#include "reduce/lazy/calculation.hpp"
#include "reduce/lazy/heap.hpp"

// Numbers and strings as heap objects. A datum is never a thunk.
namespace codb::compiled {

constexpr lazy::Word most_words_in_datum = lazy::most_words_in_number;

[[nodiscard]] inline bool is_datum(lazy::CodeAddress kind) {
  return kind == lazy::header::number || kind == lazy::header::wide_number ||
         kind == lazy::header::atom;
}

[[nodiscard]] inline Datum datum_at(const Store& store, lazy::Heap& heap, lazy::Ref ref) {
  if (const auto number = lazy::number_at(heap.words(), ref)) return *number;
  return store.datum(NodeId{heap.object(ref)[1]});
}

/// The heap must have room for `most_words_in_datum`. Only a string goes into the store, which
/// frees nothing.
[[nodiscard]] inline lazy::Ref add_datum(Store& store, lazy::Heap& heap, const Datum& datum) {
  const auto* number = std::get_if<std::int64_t>(&datum);
  if (number == nullptr)
    return heap.add_leaf(lazy::header::atom, number_of(store.add_datum(datum)));
  lazy::Ref free = lazy::ref_to(heap.next_free());
  const lazy::Ref boxed = lazy::box_number(heap.words(), free, *number);
  heap.set_next_free(static_cast<lazy::Word>(lazy::place_of(free)));
  return boxed;
}

} // namespace codb::compiled
