#include "write/pictures/labels.hpp"

#include "base/text.hpp"
#include "notation/table.hpp"
#include "write/xml.hpp"

#include <algorithm>
#include <cstdio>

namespace codb {
namespace {

char32_t code_of(std::string_view character) {
  const unsigned first = static_cast<unsigned char>(character.front());
  char32_t code = character.size() == 1 ? first : first & (0x7FU >> character.size());
  for (const char byte : character.substr(1))
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  return code;
}

bool must_be_escaped(char32_t code) {
  const bool is_control = code < 0x20 || (code >= 0x7F && code <= 0x9F);
  const bool is_line_or_bidi_control =
      (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return is_control || is_line_or_bidi_control || code == 0xFFFE || code == 0xFFFF;
}

std::string label_character(std::string_view character) {
  // Graphviz gives these a meaning even inside a table.
  if (character == "\\") return R"(\\)";
  if (character == "]") return "&#93;";
  const char32_t code = code_of(character);
  if (!must_be_escaped(code)) return xml_escaped(character);
  std::array<char, 16> spelling{};
  std::snprintf(spelling.data(), spelling.size(), R"(\\u%04x)", static_cast<unsigned>(code));
  return spelling.data();
}

} // namespace

std::string label_text(std::string_view text, std::size_t characters) {
  const std::string shown = shortened(text, characters);
  std::string label;
  for (std::size_t start = 0, end = 1; start < shown.size(); start = end++) {
    while (end < shown.size() && is_continuation_byte(shown[end])) ++end;
    label += label_character(std::string_view(shown).substr(start, end - start));
  }
  return label;
}

std::string title_of_constructor(const Syntax& syntax, const notation::Table* notations,
                                 Label label) {
  using notation::no_piece;
  using notation::Piece;
  const std::string& name = syntax.constructor(label).name;
  if (notations == nullptr) return name;
  const notation::Notation& shown = notations->general_notation_of(label);
  if (shown.is_prefix_form || std::ranges::none_of(shown.pieces, &Piece::is_token)) return name;
  // Children are drawn in the constructor's order, so holes in any other order are numbered.
  std::vector<std::uint32_t> places = shown.argument_pieces;
  std::erase(places, no_piece);
  const bool is_in_order = std::ranges::is_sorted(places);
  std::string title;
  for (const Piece& piece : shown.pieces) {
    if (!piece.space.empty()) title += ' ';
    if (piece.is_token()) title += piece.text;
    else if (piece.kind == Piece::Kind::binder) title += "·";
    else title += is_in_order ? "_" : join('_', piece.field + 1);
    if (piece.repeats) title += piece.separator + "…";
  }
  return title;
}

std::string note_on_cut_subterm(const Store& store, NodeId node) {
  const std::uint32_t size = store.tree_size(node);
  return join("… cut: ", size == Store::huge ? "over " : "", counted(size, "node"));
}

} // namespace codb
