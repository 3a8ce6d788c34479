#pragma once

#include "answer/reply.hpp"

// `convert --description`: a description itself, for a paper.
namespace codb {

constexpr Needs typeset_needs{.keeps_names = true};

/// Writes the grammar and then each rule and property under its name, in the description's
/// notations. It is a part of a LaTeX document that has `\usepackage{amsmath}`.
void write_in_latex(Reply& reply, const Description& description);

} // namespace codb
