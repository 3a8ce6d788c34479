#include "write/write.hpp"

#include "base/text.hpp"
#include "write/forms/forms.hpp"
#include "write/json.hpp"

#include <array>
#include <climits>

namespace codb {

OutputTooLarge::OutputTooLarge(std::uint64_t limit)
    : Failure(Reason::output_limit,
              join("output limit of ", size_text(limit),
                   join(" reached", Advice::raise_output_limit, Advice::or_keep_sharing))) {}

void write_term(Output& out, const Subject& subject, const WriteOptions& options) {
  if (!has_spines(options.form) && subject.store.has_spine(subject.term.node)) {
    throw Failure(Reason::bad_input,
                  join("the term has a metavariable with arguments, so it has no ",
                       name_of(options.form), join(" form", Advice::write_indices)));
  }
  // Every node takes a byte at least, so a tree with too many is refused before any is written.
  const bool spells_tree =
      options.form != Form::hash && options.form != Form::ski && subject.folding == nullptr;
  if (spells_tree && options.max_output != 0 &&
      subject.store.tree_size(subject.term.node) > options.max_output) {
    throw OutputTooLarge(options.max_output);
  }
  const std::size_t start = out.size();
  switch (options.form) {
  case Form::named: write_named(out, subject, options); break;
  case Form::sexp:
  case Form::haskell:
  case Form::tree:
  case Form::notation: write_notated(out, subject, options); break;
  case Form::index:
  case Form::level: write_nameless(out, subject, options); break;
  case Form::codb: write_codb(out, subject, options); break;
  case Form::blc: write_blc(out, subject, options); break;
  case Form::paper: write_paper(out, subject, options); break;
  case Form::maps: write_maps(out, subject, options); break;
  case Form::latex: write_latex(out, subject, options); break;
  case Form::hash: write_hash(out, subject); break;
  case Form::ski: write_ski(out, subject, options); break;
  case Form::ordered: write_ordered(out, subject, options); break;
  case Form::adbmal:
  case Form::shifts: write_with_scope_ends(out, subject, options); break;
  }
  if (options.max_output != 0 && out.size() - start > options.max_output) {
    throw OutputTooLarge(options.max_output);
  }
}

std::string excerpt_of(const Subject& subject, WriteOptions options, std::size_t characters) {
  constexpr std::size_t most_bytes_per_character = 4;
  options.form = Form::named;
  options.notations = options.own_notations;
  options.max_output = characters * most_bytes_per_character;
  Output out;
  try {
    write_named(out, subject, options);
    return shortened(out.view(), characters);
  } catch (const OutputTooLarge&) {
    const std::string start = shortened(out.view(), characters);
    return start.size() == out.size() ? start + "..." : start;
  }
}

bool shows_kind(const Syntax& syntax, const Variable& variable) {
  return !syntax.is_lambda() || !variable.kind.parameters.empty();
}

void write_scope(Output& out, const Syntax& syntax, const Scope& scope) {
  for (const Variable& variable : scope) {
    out.put(variable.name);
    if (shows_kind(syntax, variable)) out.put(": " + syntax.text(variable.kind));
    out.put(&variable == &scope.back() ? " |- " : ", ");
  }
}

void write_digits(Output& out, Thinning thinning) {
  // The digits of each byte, lowest first.
  static constexpr auto spellings = [] {
    std::array<std::array<char, CHAR_BIT>, UINT8_MAX + 1> table{};
    for (unsigned byte = 0; byte < table.size(); ++byte) {
      for (unsigned bit = 0; bit < CHAR_BIT; ++bit) table[byte][bit] = "01"[byte >> bit & 1U];
    }
    return table;
  }();
  const Width width = thinning.width();
  if (!thinning.is_narrow()) {
    const std::span<char> digits = out.extend(width);
    std::ranges::fill(digits, '0');
    return thinning.for_each_kept([&](Level level) { digits[number_of(level)] = '1'; });
  }
  const std::size_t end = out.size() + width;
  char* const digits = out.extend(width + CHAR_BIT).data();
  for (Width at = 0; at < width; at += CHAR_BIT) {
    const auto byte = static_cast<std::uint8_t>(thinning.narrow_bits() >> at);
    std::memcpy(digits + at, spellings[byte].data(), CHAR_BIT);
  }
  out.truncate(end);
}

void write_datum(Output& out, const Datum& datum) {
  if (const auto* number = std::get_if<std::int64_t>(&datum)) out.put_number(*number);
  else write_json_string(out, std::get<std::string>(datum));
}

std::string datum_text(const Datum& datum) {
  Output out;
  write_datum(out, datum);
  return std::string(out.view());
}

} // namespace codb
