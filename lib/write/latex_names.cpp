#include "base/text.hpp"
#include "language/unknown_name.hpp"
#include "write/latex.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <optional>
#include <span>

// Spells any Unicode text so that pdflatex takes it with no package. A character that has no glyph
// there is shown by its code point, so different names never look the same.
namespace codb {
namespace {

struct Glyph {
  char32_t code;
  std::string_view spelling;
};

// clang-format off
constexpr auto math_glyphs = std::to_array<Glyph>({
    {U'α', "\\alpha"}, {U'β', "\\beta"}, {U'γ', "\\gamma"}, {U'δ', "\\delta"}, {U'ϵ', "\\epsilon"},
    {U'ε', "\\varepsilon"}, {U'ζ', "\\zeta"}, {U'η', "\\eta"}, {U'θ', "\\theta"},
    {U'ϑ', "\\vartheta"}, {U'ι', "\\iota"}, {U'κ', "\\kappa"}, {U'λ', "\\lambda"}, {U'μ', "\\mu"},
    {U'ν', "\\nu"}, {U'ξ', "\\xi"}, {U'ο', "\\mathrm{o}"}, {U'π', "\\pi"}, {U'ϖ', "\\varpi"},
    {U'ρ', "\\rho"}, {U'ϱ', "\\varrho"}, {U'σ', "\\sigma"}, {U'ς', "\\varsigma"}, {U'τ', "\\tau"},
    {U'υ', "\\upsilon"}, {U'ϕ', "\\phi"}, {U'φ', "\\varphi"}, {U'χ', "\\chi"}, {U'ψ', "\\psi"},
    {U'ω', "\\omega"},
    {U'Α', "\\mathrm{A}"}, {U'Β', "\\mathrm{B}"}, {U'Γ', "\\Gamma"}, {U'Δ', "\\Delta"},
    {U'Ε', "\\mathrm{E}"}, {U'Ζ', "\\mathrm{Z}"}, {U'Η', "\\mathrm{H}"}, {U'Θ', "\\Theta"},
    {U'Ι', "\\mathrm{I}"}, {U'Κ', "\\mathrm{K}"}, {U'Λ', "\\Lambda"}, {U'Μ', "\\mathrm{M}"},
    {U'Ν', "\\mathrm{N}"}, {U'Ξ', "\\Xi"}, {U'Ο', "\\mathrm{O}"}, {U'Π', "\\Pi"},
    {U'Ρ', "\\mathrm{P}"}, {U'Σ', "\\Sigma"}, {U'Τ', "\\mathrm{T}"}, {U'Υ', "\\Upsilon"},
    {U'Φ', "\\Phi"}, {U'Χ', "\\mathrm{X}"}, {U'Ψ', "\\Psi"}, {U'Ω', "\\Omega"},
    {U'ℓ', "\\ell"}, {U'ℏ', "\\hbar"}, {U'ℵ', "\\aleph"}, {U'ℕ', "\\mathbf{N}"},
    {U'ℤ', "\\mathbf{Z}"}, {U'ℚ', "\\mathbf{Q}"}, {U'ℝ', "\\mathbf{R}"}, {U'ℂ', "\\mathbf{C}"},
    {U'𝔹', "\\mathbf{B}"},
    {U'′', "{}^{\\prime}"}, {U'″', "{}^{\\prime\\prime}"}, {U'‴', R"({}^{\prime\prime\prime})"},
    {U'→', "\\to"}, {U'←', "\\gets"}, {U'↦', "\\mapsto"}, {U'⇒', "\\Rightarrow"}, {U'∀', "\\forall"},
    {U'∃', "\\exists"}, {U'∧', "\\wedge"}, {U'∨', "\\vee"}, {U'⊤', "\\top"}, {U'⊥', "\\perp"},
    {U'⊢', "\\vdash"}, {U'≠', "\\neq"}, {U'≤', "\\leq"}, {U'≥', "\\geq"}, {U'≡', "\\equiv"},
    {U'∈', "\\in"}, {U'∘', "\\circ"}, {U'∅', "\\emptyset"}, {U'∞', "\\infty"}});

constexpr auto math_accents = std::to_array<Glyph>({
    {0x300, "\\grave"}, {0x301, "\\acute"}, {0x302, "\\hat"}, {0x303, "\\tilde"}, {0x304, "\\bar"},
    {0x305, "\\overline"}, {0x306, "\\breve"}, {0x307, "\\dot"}, {0x308, "\\ddot"},
    {0x30C, "\\check"}, {0x20D7, "\\vec"}});

/// What LaTeX's default font encoding has, beyond ASCII: the first and last of each range.
constexpr auto text_ranges = std::to_array<std::pair<char32_t, char32_t>>({
    {0xA1, 0xAA}, {0xAC, 0xAC}, {0xAE, 0xBA}, {0xBC, 0xCF}, {0xD1, 0xDD}, {0xDF, 0xEF}, {0xF1, 0xFD},
    {0xFF, 0x103}, {0x106, 0x10F}, {0x112, 0x117}, {0x11A, 0x125}, {0x128, 0x12D}, {0x130, 0x137},
    {0x139, 0x13E}, {0x141, 0x148}, {0x14C, 0x165}, {0x168, 0x171}, {0x174, 0x17E}, {0x1CD, 0x1D4},
    {0x218, 0x21B}, {0x232, 0x233}, {0x1E8E, 0x1E91}, {0x2013, 0x2014}, {0x2018, 0x2019},
    {0x201C, 0x201D}, {0x2020, 0x2022}, {0x2026, 0x2026}, {0x20AC, 0x20AC}});
// clang-format on

/// Unicode's subscripts or superscripts, and the ASCII that each stands for.
struct Script {
  char sign;
  std::u32string_view small;
  std::string_view plain;
};

constexpr std::array<Script, 2> scripts{
    {{'_', U"₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789aehijklmnoprstuvx"},
     {'^', U"⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂ",
      "0123456789abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVW"}}};
static_assert(std::ranges::all_of(scripts, [](const Script& script) {
  return script.small.size() == script.plain.size();
}));

/// One character of valid UTF-8.
struct Letter {
  char32_t code = 0;
  std::string_view bytes;
};

/// Its code is 0 at the end of the text.
Letter first_letter(std::string_view text) {
  if (text.empty()) return {};
  std::size_t length = 1;
  while (length < text.size() && is_continuation_byte(text[length])) ++length;
  char32_t code = static_cast<unsigned char>(text[0]) & (length == 1 ? 0xFFU : 0x7FU >> length % 8);
  for (const char byte : text.substr(1, length - 1))
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  return {code, text.substr(0, length)};
}

/// Takes the longest start of `text` whose characters all `fit`.
std::string_view take_while(std::string_view& text, auto fits) {
  const std::string_view all = text;
  while (!text.empty() && fits(first_letter(text).code))
    text.remove_prefix(first_letter(text).bytes.size());
  return all.substr(0, all.size() - text.size());
}

std::optional<std::string_view> spelling_in(std::span<const Glyph> glyphs, char32_t code) {
  const auto found = std::ranges::find(glyphs, code, &Glyph::code);
  return found == glyphs.end() ? std::nullopt : std::optional(found->spelling);
}

const Script* script_of(char32_t code) {
  if (code < 0x80) return nullptr;
  for (const Script& script : scripts) {
    if (script.small.find(code) != std::string::npos) return &script;
  }
  return nullptr;
}

bool is_text_glyph(char32_t code) {
  return (code >= ' ' && code <= '~') || std::ranges::any_of(text_ranges, [&](const auto& range) {
           return code >= range.first && code <= range.second;
         });
}

bool is_word_glyph(char32_t code) { return is_text_glyph(code) && script_of(code) == nullptr; }

/// Italic, so that `x₁` is not spelt as `x1` is.
std::string script_spelling(const Script& script, std::string_view run) {
  std::string spelt = join(script.sign, "{\\mathit{");
  take_while(run, [&](char32_t code) {
    spelt += script.plain[script.small.find(code)];
    return true;
  });
  return spelt + "}}";
}

std::string math_spelling(const Letter& letter) {
  if (const auto glyph = spelling_in(math_glyphs, letter.code)) return std::string(*glyph);
  if (const Script* script = script_of(letter.code))
    return "{}" + script_spelling(*script, letter.bytes);
  std::array<char, 16> number{};
  std::snprintf(number.data(), number.size(), "%04X", static_cast<unsigned>(letter.code));
  return join("\\langle\\mathtt{U{+}", number.data(), "}\\rangle");
}

constexpr std::string_view variable_font = "it";

/// Text glyphs, as one word. Only text mode has accents and these three signs.
std::string word_spelling(std::string_view word, std::string_view font) {
  if (std::ranges::any_of(word, is_continuation_byte))
    return join("\\textit{", latex_text(word), '}');
  const bool needs_text = word.find_first_of("\\^~") != std::string_view::npos;
  return join(needs_text ? "\\text" : "\\math", font, '{', latex_text(word), '}');
}

/// Takes a word or one other character, with the accent that follows it.
std::string take_base(std::string_view& name, std::string_view font, bool is_first) {
  const std::string_view word = take_while(name, is_word_glyph);
  std::string base;
  if (word.empty()) {
    const Letter letter = first_letter(name);
    name.remove_prefix(letter.bytes.size());
    base = math_spelling(letter);
  } else {
    const bool is_bare = is_first && font == variable_font && word.size() == 1 &&
                         std::isalpha(static_cast<unsigned char>(word[0])) != 0;
    base = is_bare ? word : word_spelling(word, font);
  }
  const Letter next = first_letter(name);
  const auto accent = spelling_in(math_accents, next.code);
  if (!accent || word.size() > 1) return base;
  name.remove_prefix(next.bytes.size());
  return join(*accent, '{', base, '}');
}

/// TeX allows one subscript and one superscript, and a prime counts as a superscript.
std::string take_scripts(std::string_view& name) {
  std::string spelt;
  for (const Script& script : scripts) {
    const std::string_view run =
        take_while(name, [&](char32_t code) { return script_of(code) == &script; });
    if (!run.empty()) spelt += script_spelling(script, run);
  }
  return spelt;
}

/// `x`, `x'` and `x_{12}` as mathematics has them; any other name as one word in `font`.
std::string name_spelling(std::string_view name, std::string_view font) {
  std::string spelt;
  if (is_unknown_name(name)) {
    spelt = "{?}";
    name.remove_prefix(1);
  }
  if (is_number(name)) return join(spelt, name);
  std::string_view stem = name.substr(0, name.find_last_not_of('\'') + 1);
  const std::string_view primes = name.substr(stem.size());
  const Letter first = first_letter(stem);
  const std::string_view index = stem.substr(first.bytes.size());
  const bool is_latin = first.code < 0x80 && std::isalpha(static_cast<int>(first.code)) != 0;
  const bool is_greek = first.code >= U'Α' && first.code <= U'ϵ';
  if ((is_latin ? font == variable_font : is_greek) && (index.empty() || is_number(index))) {
    spelt += is_latin ? std::string(first.bytes) : math_spelling(first);
    return join(spelt, index.empty() ? "" : join("_{", index, '}'), primes);
  }
  std::string_view rest = name;
  take_while(rest, is_word_glyph);
  if (rest.empty()) return spelt + word_spelling(name, font);

  bool ends_raised = false;
  for (bool is_first = true; !stem.empty(); is_first = false) {
    const std::string base = take_base(stem, font, is_first);
    const bool has_scripts = base.starts_with("{}");
    const std::string its_scripts = has_scripts ? "" : take_scripts(stem);
    ends_raised = has_scripts || its_scripts.find('^') != std::string::npos;
    spelt += base + its_scripts;
  }
  return join(spelt, ends_raised && !primes.empty() ? "{}" : "", primes);
}

} // namespace

std::string latex_text(std::string_view text) {
  std::string spelt;
  while (!text.empty()) {
    const Letter letter = first_letter(text);
    const char byte = text.front();
    text.remove_prefix(letter.bytes.size());
    if (byte == '\\') spelt += "\\textbackslash{}";
    else if (byte == '^') spelt += "\\textasciicircum{}";
    else if (byte == '~') spelt += "\\textasciitilde{}";
    else if (std::string_view("#$%&_{}").find(byte) != std::string::npos) spelt += join('\\', byte);
    else if (is_text_glyph(letter.code)) spelt += letter.bytes;
    else spelt += join("\\ensuremath{", math_spelling(letter), '}');
  }
  return spelt;
}

std::string latex_variable(std::string_view name) { return name_spelling(name, variable_font); }

std::string latex_constant(std::string_view name) { return name_spelling(name, "sf"); }

} // namespace codb
