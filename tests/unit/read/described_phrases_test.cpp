#include "base/text.hpp"
#include "read/resolve/plain_kinds.hpp"
#include "read/terms/term_readers.hpp"
#include "tests/support/terms.hpp"
#include "tests/unit/reference/random.hpp"

#include <doctest/doctest.h>

// The fast paths for described terms, each against the path that it skips.
namespace codb::testing {
namespace {

/// Mostly well-kinded terms that are spelt as codb prints them, with a slip here and there.
class DescribedWriter {
public:
  static constexpr std::string_view description = R"(
sort ty = base | arrow(ty, ty) | all([ty]ty)
sort tm = z | app(tm, tm) | lam(ty, [tm]tm) | both_of([tm, ty]tm) | num(int) | size(nat)
        | call(string, n: nat, tm^n, ty) | rec(n: nat, [tm^n]tm) | higher([[tm]tm]tm))";

  explicit DescribedWriter(naive::Random& random) : random_(random) {}

  std::string item() {
    std::string text = filled("T", 1 + random_.below(4));
    if (random_.one_in(3)) {
      const std::size_t place = random_.below(text.size());
      text.replace(place, random_.below(2), random_.pick(slips_));
    }
    return text + '\n';
  }

private:
  /// In a shape, `T` stands for a term and `Y` for a type.
  std::string filled(const std::string& shape, std::size_t depth) {
    std::string text;
    for (const char byte : shape) {
      const bool is_hole = byte == 'T' || byte == 'Y';
      const bool is_term = (byte == 'T') != random_.one_in(40);
      const bool is_leaf = depth == 0 || random_.one_in(5);
      const naive::Names& choices =
          is_term ? (is_leaf ? term_leaves_ : terms_) : (is_leaf ? type_leaves_ : types_);
      text += is_hole ? filled(random_.pick(choices), is_leaf ? 0 : depth - 1) : join(byte);
    }
    return text;
  }

  naive::Random& random_;
  naive::Names terms_{"app(T, T)",
                      "app(T,T)",
                      "app(T, T)",
                      "lam(Y, x. T)",
                      "lam(Y,y_1.T)",
                      "lam(Y, z. T)",
                      "both_of(x a. T)",
                      "call(\"f\", 0, Y)",
                      "call(\"a, b)\", 2, T, T, Y)",
                      R"(call("\"", 1, T, Y))",
                      "rec(2, x y_1. T)",
                      "rec(0, T)",
                      "higher(m. m[T])"};
  naive::Names types_{"arrow(Y, Y)", "all(a. Y)"};
  naive::Names term_leaves_{"x", "x", "y_1", "z", "z()", "num(7)", "num(-1)", "size(12)"};
  naive::Names type_leaves_{"a", "base"};
  naive::Names slips_{"",  " ", "  ", "\n", "\n ", "(", ")",  ",",   ".", "\"",   "[x]",
                      "{", "}", "'",  "_",  "=",   "1", "x ", ", z", "α", "{-c-}"};
};

struct KindTally {
  std::size_t plain = 0;
  std::size_t faulty = 0;
};

void compare_kind_checks(const Syntax& syntax, const Fragment& fragment, KindTally& tally) {
  const auto plain = check_plain_kinds(syntax, fragment.terms, fragment.free_names, {});
  try {
    const Scope full =
        check_kinds(syntax, fragment.terms, fragment.free_names, {}, Checking::terms);
    if (!plain) return;
    ++tally.plain;
    CHECK(std::ranges::equal(*plain, full, {}, &Variable::kind, &Variable::kind));
  } catch (const KindError&) {
    ++tally.faulty;
    CHECK(!plain);
  }
}

/// All that comes of reading the first term of `text`.
std::string described_reading_of(const std::string& text, const ReadOptions& options,
                                 const ReadArithmetic& arithmetic, KindTally& tally) {
  const auto source = Source::of_text("", text);
  const Definitions definitions;
  Scanner input(*source, options);
  Builder builder(*source, options, definitions);
  if (!input.start_item()) return "";
  builder.start_item(input.item_start());
  try {
    read_described_term(input, builder, arithmetic);
  } catch (const SyntaxError& error) {
    return join("fault at ", error.offset(), ": ", error.message().plain());
  }
  const Fragment fragment = builder.finish_item();
  compare_kind_checks(*options.syntax, fragment, tally);
  std::string shown = join("to ", input.offset());
  for (std::size_t at = 0; at < fragment.terms.steps.size(); ++at) {
    const auto [op, operand] = fragment.terms.steps[at];
    shown += join(' ', static_cast<unsigned>(op), ':', operand, '@', builder.offset_of(at));
  }
  for (const std::string& name : fragment.free_names) shown += ' ' + name;
  for (const naive::Names& hint : fragment.terms.hints) shown += ' ' + hint.back();
  return shown;
}

TEST_CASE("common described phrases are read, and plain kinds are checked, as any others are") {
  // The terms of a rule take no fast path.
  const ReadArithmetic as_in_rule = [](Sort) { throw std::logic_error("arithmetic"); };
  const Description description = description_in(DescribedWriter::description);
  naive::Random random(1);
  DescribedWriter writer(random);
  constexpr std::size_t cases = 3000;
  KindTally tally;
  for (std::size_t turn = 0; turn < cases; ++turn) {
    ReadOptions options;
    options.syntax = &description.syntax;
    options.keeps_names = random.one_in(2);
    const std::string text = writer.item();
    INFO(text);
    try {
      const std::string expected = described_reading_of(text, options, as_in_rule, tally);
      REQUIRE(described_reading_of(text, options, {}, tally) == expected);
    } catch (const std::logic_error&) {
      REQUIRE(text.find('-') != std::string::npos); // a slip has made a subtraction
    }
  }
  CHECK(tally.plain > cases / 3);
  CHECK(tally.faulty > cases / 10);
}

} // namespace
} // namespace codb::testing
