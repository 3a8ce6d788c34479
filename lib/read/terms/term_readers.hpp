#pragma once

#include "read/parse/scanner.hpp"
#include "read/resolve/builder.hpp"

// Each of these reads one term into the builder, and stops at the first token that cannot continue
// it. They keep their own stacks, and throw SyntaxError.
namespace codb {

/// Whether a word that follows a term, outside all brackets, ends it and is no argument.
using EndsTerm = std::function<bool(const Symbol&, Span)>;

/// The lambda calculus in the forms `named`, `index` and `level`.
void read_lambda_term(Scanner& input, Builder& builder, const EndsTerm& ends_term = {});

/// Reads arithmetic that stands where a constructor takes data of this sort.
using ReadArithmetic = std::function<void(Sort)>;

/// A described syntax in the same forms. Only the terms of a rule have arithmetic.
void read_described_term(Scanner& input, Builder& builder, const ReadArithmetic& arithmetic = {});

/// Either, in the form `codb`.
void read_co_de_bruijn_term(Scanner& input, Builder& builder);

/// A line of binary lambda calculus.
void read_blc_term(Scanner& input, Builder& builder);

/// In a goal, a term may have to end at the first `or` or `->` at which it can, though its
/// notations could take that too.
enum class TermEnd : std::uint8_t { natural, at_or, at_arrow };

/// Either, in the notations of the builder's options.
void read_notated_term(Scanner& input, Builder& builder, std::optional<Sort> sort = std::nullopt,
                       TermEnd end = TermEnd::natural);

/// Whichever of them the builder's options ask for.
inline void read_term(Scanner& input, Builder& builder, const EndsTerm& ends_term = {}) {
  const ReadOptions& options = builder.options();
  if (options.notations != nullptr) read_notated_term(input, builder);
  else if (options.form == Form::blc) read_blc_term(input, builder);
  else if (options.form == Form::codb) read_co_de_bruijn_term(input, builder);
  else if (options.syntax->is_lambda()) read_lambda_term(input, builder, ends_term);
  else read_described_term(input, builder);
}

/// Moves `fields` past the argument that `terms` ends with, if there is a field for it.
void pass_field(std::optional<FieldCursor>& fields, const DeBruijn& terms);

/// Throws the error for a name that is followed by arguments, but is no constructor.
[[noreturn]] void refuse_unknown_constructor(const Syntax& syntax, const Symbol& name,
                                             Offset offset);

} // namespace codb
