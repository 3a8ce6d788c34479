#pragma once

#include "answer/normalisers/normaliser.hpp"

namespace codb {

/// Runs `command` by the shell, with the terms on its standard input. At a terminal, a long run
/// shows how many answers it has had.
[[nodiscard]] Normaliser shell_normaliser(std::string command);

} // namespace codb
