#include "base/text.hpp"
#include "read/terms/term_readers.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

namespace codb::testing {
namespace {

/// Mostly well-formed terms of common phrases, with something unusual here and there.
class PhraseWriter {
public:
  PhraseWriter(naive::Random& random, bool has_names) : random_(random), has_names_(has_names) {}

  std::string term(std::size_t size) {
    if (random_.one_in(40)) return oddity() + term(size);
    if (size <= 1) return name() + (random_.one_in(30) ? oddity() : "");
    if (random_.one_in(3)) return head() + term(size - 1);
    const std::size_t left = 1 + random_.below(size - 1);
    if (has_names_ && random_.one_in(20))
      return join("let ", name(), " = ", term(left), " in " + term(size - left));
    return join(operand(left), random_.one_in(20) ? gap() : " ", operand(size - left));
  }

private:
  std::string operand(std::size_t size) {
    return (size == 1) == random_.one_in(8) ? join('(', term(size), ')') : term(size);
  }

  std::string head() {
    std::string text = random_.one_in(3) ? "λ" : "\\";
    if (has_names_) {
      for (text += name(); random_.one_in(3);) text += ' ' + name();
      text += '.';
    }
    return random_.one_in(2) ? text : text + ' ';
  }

  std::string name() {
    static const naive::Names usual{"x", "y", "f", "x1", "x12", "l", "xy", "2", "Q"};
    static const naive::Names numbers{"0", "0", "0", "1", "1", "2"};
    static const naive::Names rare{"abcdef", "abcdefg",  "abcdefgh", "abcdefghi", "abcdefghj",
                                   "in",     "inn",      "let",      "fun",       "fn",
                                   "lambda", "function", "x'",       "x_1",       "x-y",
                                   "α",      "01",       "10",       "equiv",     "else"};
    return random_.pick(random_.one_in(25) ? rare : has_names_ ? usual : numbers);
  }

  std::string gap() {
    return random_.pick<std::string>({"", "  ", "\t", "\n", "\n  ", " -- c\n "});
  }

  std::string oddity() {
    return random_.pick<std::string>({"(", ")", " => ", " = ", " == ", "[x]", ", ", ".", ": T", ";",
                                      "(*c*)", "\\,", "\\", "\n", " ", "(x, y) => ", "(x) => "});
  }

  naive::Random& random_;
  bool has_names_;
};

/// All that comes of reading the terms in `text`, up to the first fault.
std::string reading_of(const std::string& text, const ReadOptions& options, const EndsTerm& ends) {
  const auto source = Source::of_text("", text);
  const Definitions definitions;
  Scanner input(*source, options);
  Builder builder(*source, options, definitions);
  std::string shown;
  try {
    while (input.start_item()) {
      builder.start_item(input.item_start());
      read_lambda_term(input, builder, ends);
      const Fragment fragment = builder.finish_item();
      for (const auto [op, operand] : fragment.terms.steps)
        shown += join(static_cast<unsigned>(op), ':', operand, ' ');
      shown += fragment.is_plain ? "plain " : "";
      for (const std::string& name : fragment.free_names) shown += name + ' ';
      for (const naive::Names& hint : fragment.terms.hints) shown += hint.front() + ' ';
      std::vector<Diagnostic> warnings;
      builder.linter().report(*source, warnings);
      for (const Diagnostic& warning : warnings)
        shown += join(warning.location.column, warning.message.plain());
      shown += join("to ", input.end_of_text_before(), '\n');
    }
  } catch (const SyntaxError& error) {
    shown += join("fault at ", error.offset(), ": ", error.message().plain());
  }
  return shown;
}

TEST_CASE("the loop over common phrases reads what the grammar would") {
  // A reader that must ask about each word takes no fast path.
  const EndsTerm never = [](const Symbol&, Span) { return false; };
  naive::Random random(1);
  constexpr std::size_t cases = 6000;
  std::size_t well_formed = 0;
  for (std::size_t turn = 0; turn < cases; ++turn) {
    ReadOptions options;
    options.form = random.pick<Form>({Form::named, Form::named, Form::index, Form::level});
    options.keeps_names = random.one_in(2);
    options.base = random.one_in(8) ? 1 : 0;
    options.lines = random.one_in(8);
    PhraseWriter writer(random, options.form == Form::named);
    std::string text;
    for (std::size_t left = 1 + random.below(2); left > 0; --left) {
      if (options.form != Form::named) text += random.one_in(2) ? R"(\ \ \ )" : "λλλλλλλλλλλ";
      text += writer.term(1 + random.below(14)) + '\n';
    }
    INFO(text);
    const std::string expected = reading_of(text, options, never);
    REQUIRE(reading_of(text, options, {}) == expected);
    if (expected.ends_with('\n')) ++well_formed;
  }
  CHECK(well_formed > cases / 3);
  CHECK(well_formed < cases * 9 / 10);
}

TEST_CASE("the loop over common phrases reads terms that outgrow its arrays") {
  const EndsTerm never = [](const Symbol&, Span) { return false; };
  naive::Random random(2);
  for (std::size_t turn = 0; turn < 20; ++turn) {
    ReadOptions options;
    options.keeps_names = random.one_in(2);
    std::string text;
    const std::size_t depth = 200 + random.below(1500);
    for (std::size_t level = 0; level < depth; ++level)
      text +=
          random.one_in(500) ? "(free " : random.pick<std::string>({"(\\x.", "(\\y x.x ", "(x "});
    text += 'x' + std::string(depth, ')') + '\n';
    REQUIRE(reading_of(text, options, {}) == reading_of(text, options, never));
  }
}

} // namespace
} // namespace codb::testing
