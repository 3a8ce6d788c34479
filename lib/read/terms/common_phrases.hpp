#pragma once

#include "read/parse/scanner.hpp"
#include "read/terms/open_phrases.hpp"

namespace codb {

/// Reads as many as it can of the commonest phrases of a lambda term: `x`, `\x y.`, a nameless `\`
/// and round brackets, with blanks between them and names of ASCII letters and digits. It stays
/// within the line, and stops at the end of a token, before anything that the grammar might read
/// another way. False if it has read nothing.
bool read_common_phrases(Scanner& input, Builder& builder, OpenPhrases& open);

} // namespace codb
