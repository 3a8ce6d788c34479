#pragma once

#include "language/chain.hpp"
#include "read/resolve/definitions.hpp"

#include <optional>

namespace codb::elsa {

/// A `let`, an `eval` or a `conf`, in which every name that no lambda binds is still free.
struct WrittenItem {
  Offset start = 0;
  bool is_definition = false;
  std::string name; ///< empty if an error comes before it
  Offset name_offset = 0;
  Fragment terms;
  std::vector<Offset> first_uses; ///< of its free names
  Chain chain;                    ///< whose links have no lines yet
  std::vector<Offset> link_offsets;
  std::optional<SyntaxError> error;

  /// Such as `eval succ_one`, which stands for the item in messages.
  [[nodiscard]] Span heading() const {
    return {start,
            name.empty() ? 0 : static_cast<std::uint32_t>(name_offset + name.size() - start)};
  }
};

/// Whether `text` has an `eval` or a `conf` that can mean nothing in codb's own language.
[[nodiscard]] bool is_elsa(std::string_view text);

/// After an error it goes on at the next keyword.
[[nodiscard]] std::vector<WrittenItem> parse_items(std::string_view text);

} // namespace codb::elsa
