#pragma once

#include "base/budget.hpp"
#include "base/hash_table.hpp"
#include "write/write.hpp"

namespace codb {

/// Writes simple types, such as `(a -> b) -> a`. A type is stored as a term, in which an
/// application is an arrow and any other node a variable. The variables are named in order of
/// appearance, through all the types that one writer is given.
class SimpleTypeWriter {
public:
  SimpleTypeWriter(const Store& store, bool unicode) : store_(store), unicode_(unicode) {}

  /// False if it stopped because `out` had grown past `most_bytes`.
  [[nodiscard]] bool write(Output& out, NodeId type, std::uint64_t most_bytes);

private:
  void write_variable(Output& out, NodeId variable);

  const Store& store_;
  bool unicode_;
  HashMap<NodeId, std::uint32_t> ordinals_;
  Pulse pulse_;
};

} // namespace codb
