#include "write/fold/fingerprints.hpp"

#define XXH_INLINE_ALL
#define XXH_NO_INLINE_HINTS 1 // GCC cannot keep them at -Og
#include <xxhash.h>

namespace codb {

Fingerprint Fingerprints::of(NodeId root) {
  known_.find_or_add(NodeId::variable, Fingerprint{});
  const auto is_done = [&](NodeId node) {
    if (known_.find(node) != nullptr) return true;
    // A numeral is hashed by its value, or a large one would take an entry for each of its nodes.
    const auto value = numerals_.of(node);
    if (value) known_.find_or_add(node, {1, *value});
    return value.has_value();
  };
  finish_children_first(store_, root, is_done,
                        [&](NodeId node) { known_.find_or_add(node, from_children(node)); });
  return *known_.find(root);
}

Fingerprint Fingerprints::from_children(NodeId node) {
  const Shape shape = store_.shape(node);
  words_.clear();
  words_.push(static_cast<std::uint64_t>(shape));
  words_.push(static_cast<std::uint64_t>(store_.label(node)));
  if (shape == Shape::pair) {
    add_child(store_.left(node));
    add_child(store_.right(node));
    add_thinning(store_.cover(node).left);
    add_thinning(store_.cover(node).right);
  } else if (shape == Shape::binder) {
    add_child(store_.body(node));
    add_thinning(store_.usage(node));
  } else if (shape == Shape::datum) {
    add_datum(store_.datum(node));
  }
  const XXH128_hash_t hash = XXH3_128bits(words_.begin(), words_.size() * sizeof(std::uint64_t));
  return {hash.low64, hash.high64};
}

void Fingerprints::add_child(NodeId child) {
  for (const std::uint64_t word : *known_.find(child)) words_.push(word);
}

/// Run-length encoded, so that a wide thinning is cheap.
void Fingerprints::add_thinning(Thinning thinning) {
  words_.push(thinning.width());
  bool is_kept = false;
  for (Width at = 0; at < thinning.width(); is_kept = !is_kept) {
    pulse_.beat();
    at = thinning.find(at, !is_kept);
    words_.push(at);
  }
}

void Fingerprints::add_datum(const Datum& datum) {
  words_.push(datum.index());
  if (const auto* number = std::get_if<std::int64_t>(&datum))
    return words_.push(static_cast<std::uint64_t>(*number));
  const auto& text = std::get<std::string>(datum);
  const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
  words_.push(hash.low64);
  words_.push(hash.high64);
}

} // namespace codb
