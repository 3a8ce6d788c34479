#pragma once

#include "write/fold/numerals.hpp"

#include <array>

namespace codb {

/// A 128-bit hash of a node that ignores its binders' names. Unlike a NodeId it is the same in
/// every store, so a result can be compared with definitions that were normalised elsewhere.
using Fingerprint = std::array<std::uint64_t, 2>;

/// Works out the fingerprints of one store's nodes, each once.
class Fingerprints {
public:
  explicit Fingerprints(Store& store) : store_(store), numerals_(store) {}

  [[nodiscard]] Fingerprint of(NodeId root);

private:
  [[nodiscard]] Fingerprint from_children(NodeId node);
  void add_child(NodeId child);
  void add_thinning(Thinning thinning);
  void add_datum(const Datum& datum);

  Store& store_;
  NumeralValues numerals_;
  HashMap<NodeId, Fingerprint> known_;
  Buffer<std::uint64_t> words_;
  Pulse pulse_;
};

} // namespace codb
