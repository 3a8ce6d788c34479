#include "base/text.hpp"
#include "read/json/string_literal.hpp"
#include "read/parse/scanner.hpp"
#include "read/resolve/builder.hpp"
#include "read/source/unicode.hpp"

#include <charconv>

// The part of Builder that reads numbers and strings: numerals, indices, levels and data.
namespace codb {
namespace {

/// The value of `digits`, unless it is more than `most`.
std::optional<std::uint64_t> value_of(std::string_view digits, std::uint64_t most) {
  std::uint64_t value = 0;
  const auto outcome = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return outcome.ec == std::errc() && value <= most ? std::optional(value) : std::nullopt;
}

} // namespace

void Builder::use_number(Span token) {
  if (!options_.syntax->is_lambda()) return use_datum(token);
  const auto value = value_of(symbol(token).name, largest_numeral);
  if (!value) {
    throw SyntaxError(Code::size_limit, token,
                      join("numeral limit: a numeral may be at most ", largest_numeral,
                           looks_like_bits(text(token)) ? Message(Advice::surely_read_as_bits)
                                                        : "; build a larger one by multiplying"));
  }
  linter_.about_digits(symbol(token), token, true);
  if (!first_numeral_) first_numeral_ = token;
  add(options_.numerals == Numerals::scott ? Op::scott_numeral : Op::numeral,
      static_cast<std::uint32_t>(*value));
}

void Builder::use_position(Span token, Form numbering) {
  const std::string_view form = name_of(numbering);
  const std::string_view digits = options_.notations != nullptr ? text(token) : symbol(token).name;
  const std::uint64_t number = value_of(digits, UINT32_MAX).value_or(UINT32_MAX);
  if (number < options_.base) {
    throw SyntaxError(Code::index_out_of_scope, token,
                      join(join(Advice::because_base_one, "there is no "), form,
                           join(" 0", Advice::count_from_zero)));
  }
  if (number - options_.base >= scope()) {
    throw SyntaxError(Code::index_out_of_scope, token,
                      join(form, ' ', shortened(digits, 20), " is beyond the scope of ",
                           counted(scope(), "variable"),
                           options_.base == 0 ? Advice::count_from_one : Advice::none,
                           is_foreign(options_.form) ? "; a free variable needs a name"
                                                     : "; if it is free, declare it, as in 'x |- '",
                           digits.size() > 1 && options_.notations == nullptr
                               ? Advice::split_indices
                               : Advice::none));
  }
  if (options_.notations == nullptr) linter_.about_digits(symbol(token), token, false);
  const auto position = static_cast<std::uint32_t>(number - options_.base);
  const Level level =
      numbering == Form::level ? Level{position} : level_of(Index{position}, scope());
  mark(token.offset);
  use_level(level);
}

void Builder::use_level(Level level) {
  if (number_of(level) >= declared()) return add(Op::bound, number_of(index_of(level, scope())));
  const auto [symbol, span] = free_[number_of(level)];
  if (options_.closed)
    throw SyntaxError(Code::free_name, span,
                      join(quote(symbol->name), " is free", Advice::because_closed));
  add(Op::free, number_of(level));
}

void Builder::use_datum(Span token) {
  Datum datum;
  if (text(token).starts_with('"')) {
    datum = string_in(token.offset, text(token));
  } else {
    const std::string digits = unicode::canonical_name(text(token));
    std::int64_t value = 0;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc()) {
      throw SyntaxError(Code::size_limit, token,
                        "number limit: an int or a nat must fit in 64 signed bits");
    }
    datum = value;
  }
  add_datum(std::move(datum), token.offset);
}

void Builder::add_datum(Datum datum, Offset offset) {
  mark(offset);
  add(Op::datum, static_cast<std::uint32_t>(fragment_.terms.data.size()));
  fragment_.terms.data.push_back(std::move(datum));
}

} // namespace codb
