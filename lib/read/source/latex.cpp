#include "read/source/latex.hpp"

#include <algorithm>
#include <array>

namespace codb::latex {
namespace {

struct Letter {
  std::string_view command;
  std::string_view text;
};

constexpr auto greek_letters = std::to_array<Letter>(
    {{"alpha", "α"},   {"beta", "β"},     {"gamma", "γ"},      {"delta", "δ"},    {"epsilon", "ϵ"},
     {"zeta", "ζ"},    {"eta", "η"},      {"theta", "θ"},      {"iota", "ι"},     {"kappa", "κ"},
     {"mu", "μ"},      {"nu", "ν"},       {"xi", "ξ"},         {"pi", "π"},       {"rho", "ρ"},
     {"sigma", "σ"},   {"tau", "τ"},      {"upsilon", "υ"},    {"phi", "ϕ"},      {"chi", "χ"},
     {"psi", "ψ"},     {"omega", "ω"},    {"varepsilon", "ε"}, {"vartheta", "ϑ"}, {"varphi", "φ"},
     {"varrho", "ϱ"},  {"varsigma", "ς"}, {"varpi", "ϖ"},      {"Gamma", "Γ"},    {"Delta", "Δ"},
     {"Theta", "Θ"},   {"Xi", "Ξ"},       {"Pi", "Π"},         {"Sigma", "Σ"},    {"Phi", "Φ"},
     {"Upsilon", "Υ"}, {"Psi", "Ψ"},      {"Omega", "Ω"},      {"ell", "ℓ"}});

/// The letters after the backslash that starts `text`.
std::string_view command_at(std::string_view text) {
  text.remove_prefix(1);
  const auto is_letter = [](char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
  };
  return {text.begin(), std::ranges::find_if_not(text, is_letter)};
}

std::string_view letter_for(std::string_view command) {
  for (const Letter& letter : greek_letters) {
    if (letter.command == command) return letter.text;
  }
  return "";
}

} // namespace

bool starts_with_greek_letter(std::string_view text) {
  return text.starts_with('\\') && !letter_for(command_at(text)).empty();
}

std::string plain_name(std::string_view spelling) {
  std::string name;
  for (; !spelling.empty(); spelling.remove_prefix(1)) {
    if (spelling.front() == '\\') {
      const std::string_view command = command_at(spelling);
      name += command == "prime" ? "'" : letter_for(command);
      spelling.remove_prefix(command.size());
    } else if (std::string_view("^ \t").find(spelling.front()) == std::string_view::npos) {
      name += spelling.front();
    }
  }
  return name;
}

} // namespace codb::latex
