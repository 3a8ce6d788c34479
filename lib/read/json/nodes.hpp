#pragma once

#include "read/json/document.hpp"
#include "read/options.hpp"

namespace codb {

/// The term that a record's `root` and `nodes` spell out, in `scope`, with that scope as its free
/// names. `options` has the record's form and base. Throws Failure.
[[nodiscard]] Fragment read_json_nodes(const JsonValue& record, const Scope& scope,
                                       const ReadOptions& options);

/// `name` as a name of the language, in NFC. Throws Failure if no term could have it.
[[nodiscard]] std::string checked_name(const JsonValue& name, const Syntax& syntax);

/// The text of a field, or `fallback` if it is missing or null. Throws Failure if it is no string.
[[nodiscard]] std::string_view text_field(const JsonValue& object, JsonKey key,
                                          std::string_view fallback = "");

/// Throws Failure, saying that a field is missing or is not `what` it should be.
[[noreturn]] void refuse_json_field(std::string_view field, std::string_view what);

} // namespace codb
