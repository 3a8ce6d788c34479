#include "base/text.hpp"
#include "write/latex.hpp"

#include <algorithm>
#include <array>
#include <span>

// Spells the tokens of notations as a paper would have them: `->` is an arrow, and `fun` a keyword.
// None needs a package.
namespace codb {
namespace {

struct TokenSign {
  std::string_view text;
  std::string_view latex;
};

// clang-format off
/// Relations and binary operations, around which TeX puts space of its own.
constexpr auto operator_tokens = std::to_array<TokenSign>({
    {"+", "+"}, {"-", "-"}, {"*", "*"}, {"=", "="}, {"<", "<"}, {">", ">"}, {":", ":"},
    {"::", "::"}, {":=", ":="}, {"<:", "<:"}, {":>", ":>"}, {"~", "\\sim"}, {"||", "\\parallel"},
    {"->", "\\to"}, {"<-", "\\gets"}, {"-->", "\\longrightarrow"}, {"<->", "\\leftrightarrow"},
    {"=>", "\\Rightarrow"}, {"==>", "\\Longrightarrow"}, {"<=>", "\\Leftrightarrow"},
    {"|->", "\\mapsto"}, {"|-", "\\vdash"}, {"-|", "\\dashv"}, {"|=", "\\models"},
    {"<=", "\\leq"}, {">=", "\\geq"}, {"!=", "\\neq"}, {"/\\", "\\wedge"}, {"\\/", "\\vee"},
    {"|>", "\\triangleright"}, {"<|", "\\triangleleft"}, {"++", R"(\mathbin{+\!\!+})"},
    {"→", "\\to"}, {"←", "\\gets"}, {"↔", "\\leftrightarrow"}, {"⟶", "\\longrightarrow"},
    {"⇒", "\\Rightarrow"}, {"⇐", "\\Leftarrow"}, {"⇔", "\\Leftrightarrow"},
    {"⟹", "\\Longrightarrow"}, {"↦", "\\mapsto"}, {"↪", "\\hookrightarrow"}, {"↑", "\\uparrow"},
    {"↓", "\\downarrow"}, {"⇑", "\\Uparrow"}, {"⇓", "\\Downarrow"}, {"⊸", R"(\mathrel{{-}\!{\circ}})"},
    {"⊢", "\\vdash"}, {"⊣", "\\dashv"}, {"⊨", "\\models"}, {"≤", "\\leq"}, {"≥", "\\geq"},
    {"≠", "\\neq"}, {"≡", "\\equiv"}, {"≈", "\\approx"}, {"≃", "\\simeq"}, {"≅", "\\cong"},
    {"∼", "\\sim"}, {"≺", "\\prec"}, {"≻", "\\succ"}, {"⊑", "\\sqsubseteq"}, {"⊒", "\\sqsupseteq"},
    {"∈", "\\in"}, {"∉", "\\notin"}, {"∋", "\\ni"}, {"⊂", "\\subset"}, {"⊃", "\\supset"},
    {"⊆", "\\subseteq"}, {"⊇", "\\supseteq"}, {"∣", "\\mid"}, {"∥", "\\parallel"},
    {"∧", "\\wedge"}, {"∨", "\\vee"}, {"∩", "\\cap"}, {"∪", "\\cup"}, {"⊓", "\\sqcap"},
    {"⊔", "\\sqcup"}, {"⊎", "\\uplus"}, {"×", "\\times"}, {"÷", "\\div"}, {"±", "\\pm"}, {"−", "-"},
    {"·", "\\cdot"}, {"⋅", "\\cdot"}, {"∘", "\\circ"}, {"•", "\\bullet"}, {"∗", "\\ast"},
    {"⋆", "\\star"}, {"★", "\\star"}, {"⊕", "\\oplus"}, {"⊗", "\\otimes"}, {"⊙", "\\odot"},
    {"▷", "\\triangleright"}, {"◁", "\\triangleleft"}, {"◇", "\\diamondsuit"}, {"⋄", "\\diamond"}});

constexpr auto other_tokens = std::to_array<TokenSign>({
    {"\\", "\\backslash"}, {"{", "\\{"}, {"}", "\\}"}, {"#", "\\#"}, {"$", "\\$"}, {"%", "\\%"},
    {"&", "\\&"}, {"_", "\\_"}, {"^", "\\mbox{\\textasciicircum}"}, {"\"", "\\texttt{\"}"},
    {"`", "\\texttt{`}"}, {"'", "{}'"}, {"...", "\\ldots"}, {"…", "\\ldots"}, {"¬", "\\neg"},
    {"⊥", "\\bot"}, {"⟨", "\\langle"}, {"⟩", "\\rangle"}, {"⟦", "[\\!["}, {"⟧", "]\\!]"},
    {"⌈", "\\lceil"}, {"⌉", "\\rceil"}, {"⌊", "\\lfloor"}, {"⌋", "\\rfloor"}, {"∂", "\\partial"},
    {"∇", "\\nabla"}, {"∑", "\\sum"}, {"∏", "\\prod"}, {"∫", "\\int"}, {"√", "\\surd"},
    {"□", "\\framebox[0.65em]{\\rule{0pt}{0.1ex}}"}});
// clang-format on

const TokenSign* sign_among(std::span<const TokenSign> signs, std::string_view text) {
  const auto found = std::ranges::find(signs, text, &TokenSign::text);
  return found == signs.end() ? nullptr : &*found;
}

/// Empty if `text` is in neither table. Braces take away an operator's own spacing.
std::string listed_sign(std::string_view text) {
  if (const TokenSign* sign = sign_among(operator_tokens, text)) return join('{', sign->latex, '}');
  const TokenSign* sign = sign_among(other_tokens, text);
  return sign == nullptr ? "" : std::string(sign->latex);
}

bool is_ascii_punctuation(char byte) {
  return byte >= '!' && byte <= '~' && std::isalnum(static_cast<unsigned char>(byte)) == 0;
}

std::string_view first_character_of(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && is_continuation_byte(text[length])) ++length;
  return text.substr(0, length);
}

/// How many bytes at the start of `text` are no sign, and so are spelt as a name is.
std::size_t length_of_word(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    const std::string_view character = first_character_of(text.substr(length));
    const bool continues_word = length > 0 && (character == "_" || character == "'");
    const bool is_sign = is_ascii_punctuation(character[0]) || !listed_sign(character).empty();
    if (is_sign && !continues_word) break;
    length += character.size();
  }
  return length;
}

} // namespace

std::string latex_token(std::string_view token) {
  if (std::string whole = listed_sign(token); !whole.empty()) return whole;
  std::string spelt;
  while (!token.empty()) {
    const std::size_t word = length_of_word(token);
    const std::string_view part = word > 0 ? token.substr(0, word) : first_character_of(token);
    const std::string sign = word > 0 ? latex_constant(part) : listed_sign(part);
    spelt += join(spelt.empty() ? "" : " ", sign.empty() ? part : sign);
    token.remove_prefix(part.size());
  }
  return spelt;
}

std::string_view latex_operator(std::string_view token) {
  if (token == "|") return "\\mid";
  const TokenSign* sign = sign_among(operator_tokens, token);
  return sign == nullptr ? "" : sign->latex;
}

} // namespace codb
