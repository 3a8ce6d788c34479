#include "app/output/csv.hpp"

#include "base/text.hpp"
#include "read/source/diagnostic.hpp"

namespace codb {
namespace {

/// Some spreadsheets trim a cell first.
bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \n");
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

/// Tabs and line ends stay, since quotes can hold them. Other control characters could reach a
/// terminal.
std::string csv_cell(std::string_view text) {
  // Depending on its locale, a spreadsheet may also part cells at ';' or a tab.
  const bool needs_quotes = text.find_first_of("\",;\t\r\n") != std::string_view::npos;
  std::string cell = looks_like_formula(text) ? "'" : "";
  for (std::size_t at = 0; (at = text.find_first_of("\"\t\r\n")) != std::string_view::npos;
       text.remove_prefix(at + 1))
    cell += join(printable(text.substr(0, at)), text[at], text[at] == '"' ? "\"" : "");
  cell += printable(text);
  return needs_quotes ? join('"', cell, '"') : cell;
}

} // namespace

std::string csv_row(std::span<const std::string> cells) {
  std::string row;
  for (const std::string& cell : cells)
    row += join(&cell == cells.data() ? "" : ",", csv_cell(cell));
  return row + "\r\n";
}

} // namespace codb
