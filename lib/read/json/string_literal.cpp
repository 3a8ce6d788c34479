#include "read/json/string_literal.hpp"

#include "read/source/unicode.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace codb {

std::string string_in(Offset offset, std::string_view literal) {
  const std::string_view inside = literal.substr(1, literal.size() - 2);
  const auto is_plain = [](char byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
  };
  if (literal.size() >= 2 && literal.front() == '"' && literal.back() == '"' &&
      std::ranges::all_of(inside, is_plain))
    return std::string(inside);
  if (!unicode::is_valid(literal)) {
    throw SyntaxError(Code::bad_literal, {offset, static_cast<std::uint32_t>(literal.size())},
                      "this string is not UTF-8, so the file is in a legacy code page; save "
                      "it as UTF-8");
  }
  std::string escaped;
  for (const char byte : literal) escaped += byte == '\t' ? "\\t" : std::string(1, byte);
  const auto value = nlohmann::json::parse(escaped, nullptr, false);
  if (!value.is_string()) {
    throw SyntaxError(Code::bad_literal, {offset, static_cast<std::uint32_t>(literal.size())},
                      R"(this string has a control character or an unknown escape; )"
                      R"(expected \", \\, \n, \t or \uXXXX)");
  }
  return value.get<std::string>();
}

} // namespace codb
