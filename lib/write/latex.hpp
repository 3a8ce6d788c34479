#pragma once

#include <string>
#include <string_view>

namespace codb {

/// `text` for LaTeX's text mode, in spellings that need no package.
[[nodiscard]] std::string latex_text(std::string_view text);

/// Names, for math mode. They need no package either, and different names are spelt differently.
[[nodiscard]] std::string latex_variable(std::string_view name);
[[nodiscard]] std::string latex_constant(std::string_view name);

/// A token of a notation, for math mode, with no space around it.
[[nodiscard]] std::string latex_token(std::string_view token);
/// The same as a relation or a binary operation, which TeX spaces. Empty if it is neither.
[[nodiscard]] std::string_view latex_operator(std::string_view token);

} // namespace codb
