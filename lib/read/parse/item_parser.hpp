#pragma once

#include "language/inference.hpp"
#include "read/parse/scanner.hpp"
#include "read/resolve/builder.hpp"

namespace codb {

/// What kind of item has been parsed, with its parts other than terms. Those are in the builder.
struct ItemShape {
  enum class Kind : std::uint8_t {
    term,
    equality,
    inequality,
    chain,
    definition,
    import,
    signature,
    no_result,
    hash
  };

  Kind kind = Kind::term;
  Symbol* defined = nullptr;
  bool has_parameters = false;
  std::size_t first_side_steps = 0; ///< of an assertion
  Span path;                        ///< of an import, with its quotes
  Span stored;                      ///< the reason why there is no result, or the digits of a hash
  std::vector<Premise> premises;
  std::vector<std::pair<Link::Kind, Offset>> links; ///< of a chain
  std::optional<SyntaxError> error;

  [[nodiscard]] bool defines() const { return kind == Kind::definition || kind == Kind::import; }
};

/// Reads the item that starts here. After a syntax error it goes on to the next.
[[nodiscard]] ItemShape parse_item(Scanner& input, Builder& builder);

/// Likewise `NAME := TERM`, as `subst` takes it.
[[nodiscard]] ItemShape parse_image(Scanner& input, Builder& builder);

} // namespace codb
